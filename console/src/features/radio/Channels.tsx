import { useEffect, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { mayRead } from "../../api/rights";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { enter } from "../../forms/CommandForm";
import type { InIncident } from "../../slots/feature";
import { Listen } from "./Sound";

type Channel = Answer<"radio-channels">["items"][number];

const ASK_EVERY_MS = 700;
const STATES = {
  clear: { tone: "good", words: "Clear" },
  busy: { tone: "warning", words: "Busy" },
  sending: { tone: "info", words: "Sending" },
  down: { tone: "danger", words: "Down" },
} as const;
const SWITCHES = {
  held: { words: "Hold", done: "Radio held", shown: "Held: lines wait" },
  "by-hand": { words: "Take the net", done: "Net taken by hand", shown: "By hand: read the script aloud" },
  automatic: { words: "Resume", done: "Radio is automatic", shown: "Automatic" },
} as const;

export const useHasRadio = (incident?: string): boolean =>
  Boolean(useView("radio-channels", mayRead("radio-channels") ? { incident } : undefined)?.items.length);

/** A channel's state is no event, so it is asked for again and again. */
function Channels() {
  const [channels, setChannels] = useState<Channel[] | undefined>([]);
  useEffect(() => {
    let shown = true;
    const watch = async () => {
      const answer = await ask("radio-channels", {}).catch(() => undefined);
      if (!shown) return;
      setChannels(answer?.items);
      setTimeout(watch, ASK_EVERY_MS);
    };
    watch();
    return () => {
      shown = false;
    };
  }, []);
  if (!channels) return <Badge tone="warning">State unknown</Badge>;
  return (
    <>
      {channels.map(({ id, state, alarms }) => (
        <div class="row radio-channel" key={id}>
          <strong>{id}</strong>
          <span class="radio-state">
            <Badge tone={STATES[state].tone}>{STATES[state].words}</Badge>
          </span>
          <Listen channel={id} />
          {alarms.map(({ part, text, remedy }) => (
            <Notice key={part} tone={state === "down" ? "danger" : "warning"}>
              {text} {remedy}
            </Notice>
          ))}
        </div>
      ))}
    </>
  );
}

export function Controls({ incident: { id } }: InIncident) {
  const queue = useView("radio-queue", { incident: id });
  if (!useHasRadio(id) || !queue) return null;
  const { control, on_air } = queue;
  const others = (["held", "by-hand", "automatic"] as const).filter((to) => on_air && to !== control);
  return (
    <section class="panel whole row radio-controls" aria-label="Radio">
      <h2>Radio</h2>
      <Channels />
      <span class="grow" />
      <Badge tone={on_air && control !== "automatic" ? "warning" : "neutral"}>
        {on_air ? SWITCHES[control].shown : "This incident is off the air"}
      </Badge>
      {others.map((to) => (
        <Button
          key={to}
          kind={to === "automatic" ? "primary" : undefined}
          onClick={() => enter("switch-radio", { incident: id, to }, SWITCHES[to].done)}
        >
          {SWITCHES[to].words}
        </Button>
      ))}
    </section>
  );
}

export function BetweenIncidents() {
  return useHasRadio() ? (
    <Panel title="Radio">
      <div class="row">
        <Channels />
      </div>
    </Panel>
  ) : null;
}
