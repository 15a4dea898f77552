/** The job sheets of those who are not at the scene: Net Control, its assistants, and a hospital's operator. */
import { useState } from "preact/hooks";
import { ownHospital } from "../../api/rights";
import { useView } from "../../api/views";
import { Button, RowButton } from "../../design/Button";
import { Empty } from "../../design/Panel";
import { Tabs } from "../../design/Tabs";
import { openCommand } from "../../forms/commands";
import type { Given, InIncident } from "../../slots/feature";
import { present } from "./Holders";
import { Tasks } from "./Tasks";

/** Where the region's plan has a net, its sheet is in sight. Elsewhere it is under More. */
export function JobSheetCard({ incident }: InIncident) {
  if (!useView("region", {})?.region.procedures?.includes("net-control")) return null;
  return (
    <ul class="panel list way-in">
      <RowButton onClick={() => openCommand("tick-task", { incident: incident.id })}>
        <span class="grow">
          <b>Job sheet</b>
          <small>What to do, step by step</small>
        </span>
      </RowButton>
    </ul>
  );
}

export function JobSheet({ given: { incident } }: { given: Given }) {
  const hospital = ownHospital();
  const [chosen, choose] = useState("");
  const rows = useView("positions", { incident })?.items.filter(
    ({ position }) => position.role === (hospital ? "hospital" : "dispatcher"),
  );
  const row = rows?.find(({ position }) => position.id === chosen) ?? rows?.[0];
  if (!rows || !row) return <Empty>Waiting for the center…</Empty>;
  const { id, name } = row.position;
  const people = present(row).filter((holder) => (holder.hospital ?? undefined) === hospital);
  const tabs = Object.fromEntries(rows.map(({ position }) => [position.id, position.name]));
  return (
    <>
      {rows.length > 1 && <Tabs tabs={tabs} shown={id} onShow={choose} />}
      <div class="row">
        <span class="grow">
          <b>{name}</b>
          <small>{people.map(({ person }) => person).join(", ") || "Nobody is named yet"}</small>
        </span>
        <Button onClick={() => openCommand("assign-position", { incident, position: id }, name)}>Say who</Button>
      </div>
      <div class="boxed">
        <Tasks incident={incident} sheet={id} hospital={hospital} tasks={row.tasks} />
      </div>
    </>
  );
}
