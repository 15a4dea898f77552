import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Problem, problemOf } from "../../api/problem";
import { Button } from "../../design/Button";
import { useOwnDialog } from "../../design/Dialog";
import { ProblemNotice } from "../../design/Form";
import { Empty } from "../../design/Panel";
import { type Alert, AlertWords } from "./AlertWords";

export function Cleared({ onRestored }: { onRestored: () => void }) {
  const [alerts, setAlerts] = useState<Alert[]>();
  const [problem, setProblem] = useState<Problem>();
  const close = useOwnDialog();
  const failed = (error: unknown) => setProblem(problemOf(error));
  useEffect(() => {
    const list = ask("inbox", { handled: true });
    list.then(({ items }) => setAlerts(items.filter(({ dismissed, incident }) => dismissed && !incident)), failed);
  }, []);
  const restore = ({ id }: Alert) => ask("restore-alert", { alert: id }).then(close).then(onRestored, failed);
  return (
    <>
      {problem && <ProblemNotice problem={problem} />}
      {alerts?.length === 0 && <Empty>No alert has been cleared.</Empty>}
      <ul class="list">
        {alerts?.map((alert) => (
          <li key={alert.id} class="row">
            <AlertWords alert={alert} />
            <Button label={`Restore ${alert.headline}`} onClick={() => restore(alert)}>
              Restore
            </Button>
          </li>
        ))}
      </ul>
    </>
  );
}
