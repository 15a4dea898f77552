import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { problemOf } from "../../api/problem";
import { Button } from "../../design/Button";
import { Panel } from "../../design/Panel";
import { counted } from "../../design/words";
import type { Topic } from "../../procedures/topic";
import { useChime } from "../../shell/sound";
import { type Alert, AlertCard } from "./AlertCard";
import "./inbox.css";

/** An alert is no event of the log, so the live stream does not tell of it. */
const POLL_MS = 3000;
const AT_FIRST = 3;

function useAlerts(): [Alert[], () => void] {
  const [alerts, setAlerts] = useState<Alert[]>([]);
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    const poll = async () => {
      try {
        const { items } = await ask("inbox", {});
        if (wanted) setAlerts(items);
      } catch (error) {
        if (problemOf(error).status === 403) return;
      }
      if (wanted) timer = setTimeout(poll, POLL_MS);
    };
    poll();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [round]);
  return [alerts, () => setRound((last) => last + 1)];
}

/** It takes no room while nothing waits. */
function Inbox() {
  const [alerts, renew] = useAlerts();
  const [all, setAll] = useState(false);
  useChime(alerts.filter(({ expired }) => !expired).map(({ id, received_at }) => `alert ${id} ${received_at}`));
  if (!alerts.length) return null;
  const more = alerts.length > AT_FIRST && (
    <Button kind="plain" onClick={() => setAll(!all)}>
      {all ? "Show the newest" : "Show all"}
    </Button>
  );
  return (
    <Panel
      title="Inbox"
      note={`${counted(alerts.length, "alert")} from other systems`}
      actions={more}
      class="inbox whole"
      flush
    >
      <ul class="list">
        {alerts.slice(0, all ? undefined : AT_FIRST).map((alert) => (
          <AlertCard key={alert.id} alert={alert} onHandled={renew} />
        ))}
      </ul>
    </Panel>
  );
}

export default { desk: [Inbox], board: [{ place: "lead", Shown: Inbox }] } satisfies Topic;
