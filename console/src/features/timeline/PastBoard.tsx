import type { Category, TimelineEntry } from "../../api/types";
import { Badge } from "../../design/Badge";
import { Time } from "../../design/Clock";
import { Cell, Grid } from "../../design/Grid";
import { Empty, Panel } from "../../design/Panel";
import { Counts, TRIAGE } from "../../design/Triage";
import { CallBadge } from "../../incident/CallBadge";
import { Figures } from "../../incident/Figures";
import { namesFrom, takesPart } from "../../incident/hospitals";
import { Room } from "../../incident/Room";
import { type Past, shownFrom } from "./past";

const LATEST = 8;
const roomOf = (category: Category) => `${TRIAGE[category].name} room`;

/** Nothing here can be pressed, and nothing follows the clock. */
export function PastBoard({ past, entries }: { past: Past; entries: TimelineEntry[] }) {
  const { moment, calls, hospitals, moving, onScene, received, summary, categories } = past;
  const nameOf = namesFrom(hospitals);
  const latest = entries.filter((entry) => shownFrom(entry) <= moment).slice(-LATEST);
  return (
    <>
      <Figures calls={calls} hospitals={hospitals} onScene={onScene} received={received} />
      <div class="replay-panels">
        <Panel title="Hospitals then" flush>
          <Grid columns={["Hospital", "Roll", ...categories.map(roomOf), "En route", "Received"]}>
            {hospitals.filter(takesPart).map((row) => (
              <tr key={row.hospital}>
                <th scope="row">
                  {row.name} {row.closed && <Badge tone="danger">Closed</Badge>}
                </th>
                <Cell label="Roll">
                  <CallBadge
                    call={calls.find(({ hospital }) => hospital === row.hospital)}
                    open={summary.status === "open"}
                    still
                  />
                </Cell>
                {categories.map((category) => (
                  <Cell key={category} label={roomOf(category)}>
                    <Room of={row} category={category} />
                  </Cell>
                ))}
                <Cell label="En route">
                  <Counts of={row.en_route} />
                </Cell>
                <Cell label="Received">
                  <Counts of={row.received} />
                </Cell>
              </tr>
            ))}
          </Grid>
        </Panel>
        <div class="stack">
          <Panel title="Just before" note="Newest first" flush>
            <ol class="list log">
              {latest.reverse().map(({ id, at, text }) => (
                <li key={id}>
                  <Time at={at} />
                  <p class="grow">{text}</p>
                </li>
              ))}
            </ol>
          </Panel>
          <Panel title="On the road then" flush>
            {!moving.length && <Empty>No unit.</Empty>}
            <ul class="list">
              {moving.map(({ id, unit, hospital, counts, departed_at }) => (
                <li key={id} class="row">
                  <span class="grow">
                    <b>{unit}</b>
                    <small>
                      {nameOf(hospital)} · left <Time at={departed_at} />
                    </small>
                  </span>
                  <Counts of={counts} />
                </li>
              ))}
            </ul>
          </Panel>
        </div>
      </div>
    </>
  );
}
