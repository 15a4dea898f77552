import { useState } from "preact/hooks";
import { go } from "../../api/route";
import type { TimelineEntry } from "../../api/types";
import { useView } from "../../api/views";
import { Button, RowButton } from "../../design/Button";
import { ProblemNotice } from "../../design/Form";
import { Empty, Panel } from "../../design/Panel";
import { local, stopwatch } from "../../design/time";
import { Facts } from "../../incident/Heading";
import type { Feature } from "../../slots/feature";
import type { ScreenContext } from "../../slots/screen";
import { Named } from "./Named";
import { PastBoard } from "./PastBoard";
import { shownFrom, useEntries, usePast } from "./past";
import "./replay.css";

const SECOND_MS = 1000;

interface Props {
  incident: string;
  /** The path of this role's live screen. */
  home: string;
}

function Player({ incident, home, entries }: Props & { entries: TimelineEntry[] }) {
  const moments = entries.map(shownFrom);
  // An evaluation given next week would otherwise squeeze the incident into the slider's first inch.
  const during = entries.filter(({ late, type }) => !late || type.startsWith("unit.")).map(shownFrom);
  const [start, end] = [during[0] ?? 0, during.at(-1) ?? 0];
  const [moment, setMoment] = useState(start);
  const { past, problem } = usePast(incident, moment);
  const earlier = moments.filter((each) => each < moment).at(-1);
  const later = moments.find((each) => each > moment && each <= end);
  const shown = past?.moment ?? moment;
  return (
    <div class="replay">
      <section class="replay-controls" aria-label="Replay">
        <div class="row">
          <h1 class="grow">
            <b>REPLAY</b> Not live. As it stood at <time>{local(shown)}</time>
          </h1>
          <Button onClick={() => go(home, incident)}>Leave replay</Button>
        </div>
        <input
          type="range"
          aria-label="Moment"
          aria-valuetext={local(moment)}
          max={Math.ceil((end - start) / SECOND_MS)}
          value={Math.ceil((moment - start) / SECOND_MS)}
          onInput={({ currentTarget }) => setMoment(Math.min(end, start + currentTarget.valueAsNumber * SECOND_MS))}
        />
        <div class="row">
          <Button disabled={!earlier} onClick={() => earlier && setMoment(earlier)}>
            Previous entry
          </Button>
          <Button disabled={!later} onClick={() => later && setMoment(later)}>
            Next entry
          </Button>
          <span>
            {stopwatch(moment - start)} of {stopwatch(end - start)}
          </span>
        </div>
      </section>
      <div class="page full stack" aria-busy={shown !== moment}>
        {problem && <ProblemNotice problem={problem} />}
        {past && (
          <>
            <h2>
              {past.summary.location.text}
              {past.summary.status === "closed" && " (closed)"}
            </h2>
            <PastBoard past={past} entries={entries} />
          </>
        )}
      </div>
    </div>
  );
}

function Loading(props: Props) {
  const { entries, problem } = useEntries(props.incident);
  if (entries) return <Player {...props} entries={entries} />;
  return problem ? <ProblemNotice problem={problem} /> : <Empty>Reading the incident's log…</Empty>;
}

function Choosing() {
  const incidents = useView("incidents", { limit: 30 })?.items;
  return (
    <div class="page stack">
      <h1>Replay</h1>
      <Panel title="Choose an incident" flush>
        {!incidents?.length && <Empty>{incidents ? "There has been none." : "Waiting for the center…"}</Empty>}
        <ul class="list">
          {incidents?.map((incident) => (
            <RowButton key={incident.id} onClick={() => go("replay", incident.id)}>
              <div class="grow">
                <b>{incident.location.text}</b>
                <Facts incident={incident} brief />
              </div>
            </RowButton>
          ))}
        </ul>
      </Panel>
    </div>
  );
}

function Replay({ chosen, screens }: ScreenContext) {
  return chosen ? <Loading key={chosen} incident={chosen} home={screens[0]?.path ?? ""} /> : <Choosing />;
}

export default {
  order: 96,
  commands: { "void-entry": { words: "Void an entry", Form: Named } },
  screens: [{ path: "replay", title: "Replay", roles: ["dispatcher", "observer"], Shown: Replay }],
} satisfies Feature;
