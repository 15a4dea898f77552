import { ownHospital } from "../../api/rights";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { Empty, Panel } from "../../design/Panel";
import { enter } from "../../forms/CommandForm";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Given } from "../../slots/feature";

export type Row = Answer<"positions">["items"][number];

export const present = ({ holders }: Row) => holders.filter(({ until }) => !until);

export const heldBy = (row: Row): string =>
  present(row)
    .map(({ person }) => person)
    .join(", ");

export function Holders({ incident }: { incident: string }) {
  const view = useView("positions", { incident });
  const held = view?.items.flatMap((row) => present(row).map((holder) => ({ ...holder, ...row }))) ?? [];
  return (
    <Panel title="Positions" flush>
      {!held.length && <Empty>No position is filled.</Empty>}
      <ul class="list">
        {held.map(({ position, person, agency, hospital, since, tasks }) => (
          <li key={`${position.id} ${person} ${hospital}`} class="row">
            <span class="grow">
              <b>{position.name}</b>
              <small>
                {[person, agency, hospital].filter(Boolean).join(", ")} · since <Time at={since} />
                {!hospital && tasks.length > 0 && ` · ${tasks.filter(({ at }) => at).length} of ${tasks.length} done`}
              </small>
            </span>
            {position.role === "scene" && view?.offers.includes("assign-position") && (
              <Button
                kind="plain"
                label={`Relieve ${person}`}
                onClick={() =>
                  enter(
                    "assign-position",
                    { incident, position: position.id, person, relieved: true },
                    `${person} relieved`,
                  )
                }
              >
                Relieve
              </Button>
            )}
          </li>
        ))}
      </ul>
      <Actions incident={incident} offers={view?.offers ?? []} except={["tick-task"]} />
    </Panel>
  );
}

export function AssignForm({ given }: { given: Given }) {
  const role = ownHospital() ? "hospital" : "scene";
  const rows = useView("positions", { incident: given.incident })?.items ?? [];
  return (
    <Generated
      command="assign-position"
      given={given}
      only={["position", "person", "agency"]}
      labels={{ person: "Who holds it" }}
      options={{
        position: rows.filter((row) => row.position.role === role).map(({ position }) => [position.id, position.name]),
      }}
    />
  );
}
