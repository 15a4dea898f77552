import { account } from "../api/identity";
import type { TimelineEntry } from "../api/types";
import { Badge } from "../design/Badge";
import { Button } from "../design/Button";
import { Time } from "../design/Clock";
import { Panel } from "../design/Panel";
import { timeOfDay } from "../design/time";
import { openVoid } from "../entries/Void";
import { Play } from "../topics/radio/Sound";
import { usePages } from "./pages";

export function Timeline({ incident }: { incident: string }) {
  const { items = [], order, turns } = usePages("timeline", incident);
  return (
    <Panel title="Timeline" note={order} actions={turns} flush class="timeline">
      <Entries incident={incident} entries={items} />
    </Panel>
  );
}

export function Entries({ incident, entries }: { incident: string; entries: TimelineEntry[] }) {
  return (
    <ol class="list log">
      {entries.map((entry) => (
        <li key={entry.id}>
          <Time at={entry.at} />
          <p class="grow">
            {entry.voided ? <s>{entry.text}</s> : entry.text} <small>{byline(entry)}</small>{" "}
            {entry.voided && <Badge>Voided</Badge>} {entry.late && <Badge>After closing</Badge>}
          </p>
          {hasRecording(entry) && <Play incident={incident} entry={entry.id} of={entry.text} />}
          {entry.may_void && !entry.voided && (
            <Button kind="plain" label={`Void: ${entry.text}`} onClick={() => openVoid(incident, entry.id, entry.text)}>
              Void
            </Button>
          )}
        </li>
      ))}
    </ol>
  );
}

/** Recordings are for those who may see names. */
function hasRecording({ type }: TimelineEntry): boolean {
  const reader = account.value;
  const mayListen = !reader?.incident && (reader?.role === "dispatcher" || reader?.role === "scene");
  return mayListen && (type === "radio.sent" || type === "radio.heard");
}

function byline({ actor, at, time }: TimelineEntry): string {
  return Date.parse(time) - Date.parse(at) < 60_000 ? actor : `${actor}, entered ${timeOfDay(time)}`;
}
