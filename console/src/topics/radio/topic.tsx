import { useView } from "../../api/views";
import { Time } from "../../design/Clock";
import { Empty, Panel } from "../../design/Panel";
import { usePages } from "../../incident/pages";
import type { InIncident, Topic } from "../../procedures/topic";
import { BetweenIncidents, Controls, useHasRadio } from "./Channels";
import { Heard, Settle } from "./Heard";
import { Line } from "./Line";
import { Play } from "./Sound";
import "./radio.css";

function Queue({ incident: { id } }: InIncident) {
  const queue = useView("radio-queue", { incident: id });
  if (!useHasRadio(id) || !queue?.on_air) return null;
  return (
    <Panel title="Radio queue" note="Most urgent first" flush>
      {queue.to_call.length > 0 && <p class="padded">Still to call: {queue.to_call.join(", ")}.</p>}
      {queue.waiting.length + queue.to_call.length === 0 && <Empty>Nothing waits.</Empty>}
      <ol class="list">
        {queue.waiting.map((line) => (
          <Line key={line.id} incident={id} line={line} onAir />
        ))}
      </ol>
    </Panel>
  );
}

/** The timeline's transmissions, in both directions. */
function Recordings({ incident: { id } }: InIncident) {
  const { items = [], order, turns } = usePages("timeline", id);
  const aired = items.filter(({ type }) => type === "radio.sent" || type === "radio.heard");
  if (!useHasRadio(id) && !aired.length) return null;
  return (
    <Panel title="Radio recordings" note={order} actions={turns} flush>
      {aired.length === 0 && <Empty>None on this page of the timeline.</Empty>}
      <ol class="list">
        {aired.map((entry) => (
          <li class="radio-recording" key={entry.id}>
            <Time at={entry.at} />
            <p class="grow">{entry.text}</p>
            <Play incident={id} entry={entry.id} of={entry.text} />
          </li>
        ))}
      </ol>
    </Panel>
  );
}

export default {
  order: 10,
  board: [{ place: "lead", Shown: Controls }, { Shown: Heard }, { Shown: Queue }, { Shown: Recordings }],
  attention: ["radio-queue", "radio-channels"],
  desk: [BetweenIncidents],
  commands: {
    "accept-heard": { words: "Listen and accept", Form: Settle },
    "switch-radio": { words: "Switch the radio" },
  },
} satisfies Topic;
