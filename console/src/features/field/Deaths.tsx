import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Time } from "../../design/Clock";
import { Empty, Panel } from "../../design/Panel";
import { Triage } from "../../design/Triage";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Given } from "../../slots/feature";

export function Deaths({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("deaths", { incident });
  return (
    <Panel
      title="Deaths"
      note={`${view?.dead ? `${view.dead} dead, left` : "Left"} in place for the medical examiner`}
      flush
      class={working ? "gloved" : ""}
    >
      {!view?.items.length && <Empty>None is recorded.</Empty>}
      <ul class="list">
        {view?.items.map(({ number, place, tag, sex, description, condition, at, same_as }) => (
          <li key={number} class="row">
            <Triage category="black" />
            <span class="grow">
              <b>
                No. {number}: {place}
              </b>
              <small>
                <Time at={at} />
                {[tag && `tag ${tag}`, sex !== "unknown" && sex, description, condition].map(
                  (fact) => fact && ` · ${fact}`,
                )}
              </small>
              {same_as !== null && <Badge tone="warning">Same tag as no. {same_as}, and counted once</Badge>}
            </span>
          </li>
        ))}
      </ul>
      <Actions incident={incident} offers={view?.offers ?? ["record-death"]} />
    </Panel>
  );
}

export function DeathForm({ given }: { given: Given }) {
  return (
    <Generated
      command="record-death"
      given={given}
      labels={{ place: "Where they lie" }}
      only={["place", "tag", "sex", "description", "condition", "agency"]}
    />
  );
}
