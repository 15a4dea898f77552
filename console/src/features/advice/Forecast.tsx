import { useView } from "../../api/views";
import { Time } from "../../design/Clock";
import { Panel } from "../../design/Panel";
import { Counts, sum, total } from "../../design/Triage";
import type { AtHospital } from "../../slots/feature";

const WAVES_SHOWN = 3;

/** What the plan would send beyond those already on the road. A base hospital's own plan takes its place. */
export function Forecast({ incident, hospital }: AtHospital) {
  const view = useView("forecast", incident.base ? undefined : { incident: incident.id, hospital });
  if (!view || !total(view.waiting)) return null;
  const waves = view.share?.waves ?? [];
  const later = waves.slice(WAVES_SHOWN);
  const last = later.at(-1);
  const shown = [
    ...waves.slice(0, WAVES_SHOWN),
    ...(last ? [{ by: last.by, counts: sum(later.map(({ counts }) => counts)) }] : []),
  ];
  return (
    <Panel title="Still to come" note="A forecast, which may change" flush>
      <ul class="list">
        <li class="row">
          <b class="grow">Of {total(view.waiting)} at the scene</b>
          {view.share ? <Counts of={view.share.counts} /> : "None for you"}
        </li>
        {shown.map(({ by, counts }) => (
          <li key={by} class="row">
            <span class="grow">
              By <Time at={by} />
            </span>
            <Counts of={counts} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}
