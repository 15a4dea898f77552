import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Time } from "../../design/Clock";
import { Cell, Grid } from "../../design/Grid";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { Counts, total } from "../../design/Triage";
import { counted } from "../../design/words";
import { Foreign } from "../../incident/Foreign";
import { usePlanned } from "../../map/planned";
import { pointOf, RegionMap } from "../../map/RegionMap";
import type { InIncident } from "../../slots/feature";

export function ClearsAt({ incident }: InIncident) {
  const at = useView("scene-plan", { incident: incident.id })?.clear_at;
  return at ? (
    <small class="plan-clears">
      clear <Time at={at} />
    </small>
  ) : null;
}

export function ScenePlan({ incident }: InIncident) {
  const plan = useView("scene-plan", { incident: incident.id });
  const planned = usePlanned(incident.id);
  if (!plan) return null;
  if (!plan.outlook) return <Empty>{plan.warnings[0] ?? "Nobody is known to be waiting at the scene."}</Empty>;
  return (
    <div class="stack scene-plan">
      <dl class="plan-outlook">
        <div>
          <dt>Still at the scene</dt>
          <dd>
            <Counts of={plan.waiting} />
          </dd>
        </div>
        {plan.clear_at && (
          <div>
            <dt>Clear, with {counted(plan.ambulances ?? 0, "ambulance")}</dt>
            <dd>
              about <Time at={plan.clear_at} />
            </dd>
          </div>
        )}
        <div>
          <dt>Past capacity</dt>
          <dd>{plan.outlook.over || "Nobody"}</dd>
        </div>
      </dl>
      {plan.what_if.map(({ change, text }) => (
        <p key={change}>
          <b>{change}?</b> {text}
        </p>
      ))}
      {plan.warnings.length > 0 && <Notice>{plan.warnings.join(" ")}</Notice>}
      <RegionMap scene={pointOf(incident.location)} planned={planned} />
      <Grid columns={["Hospital", "To expect", "Arriving"]}>
        {[...plan.items]
          .sort((a, b) => total(b.counts) - total(a.counts))
          .map((share) => (
            <Line key={share.hospital} share={share} />
          ))}
      </Grid>
      <small>This is where the advice would send them. Any load can be sent elsewhere, and the plan will follow.</small>
    </div>
  );
}

function Line({ share }: { share: Answer<"scene-plan">["items"][number] }) {
  const { hospital, name, counts, over, first_at: first, last_at: last } = share;
  return (
    <tr>
      <th scope="row">
        {name} <Foreign hospital={hospital} />
      </th>
      <Cell label="To expect">
        <Counts of={counts} />
        {over > 0 && <Badge tone="warning">{over} over</Badge>}
      </Cell>
      <Cell label="Arriving">
        {first && (
          <span class="plan-clears">
            <Time at={first} />
            {last && last !== first && (
              <>
                {" to "}
                <Time at={last} />
              </>
            )}
          </span>
        )}
      </Cell>
    </tr>
  );
}
