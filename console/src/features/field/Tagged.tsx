import { useState } from "preact/hooks";
import { waiting } from "../../api/outbox";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button, RowButton } from "../../design/Button";
import { Age } from "../../design/Clock";
import { openDialog } from "../../design/Dialog";
import { Empty, Panel } from "../../design/Panel";
import { Counts, Triage } from "../../design/Triage";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import { openVoid } from "../../forms/Void";
import { describe, typedAge } from "../../incident/words";
import { STAGES, Tagging } from "./Tagging";

type Row = Answer<"tagged">["items"][number];

const FIRST = 12;

export function Tagged({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("tagged", { incident });
  const [all, setAll] = useState(false);
  const rows = view?.items ?? [];
  const unsent = waiting("tag-patient").filter((fields) => fields.incident === incident);
  return (
    <Panel title="Tagged patients" note={view && <Counts of={view.on_scene} />} flush>
      {working && (
        <div class="padded">
          <Tagging incident={incident} />
        </div>
      )}
      {!rows.length && !unsent.length && <Empty>Nobody has been tagged.</Empty>}
      <ul class="list">
        {unsent.map(({ tag, category, at }) => (
          <li key={`${tag} ${at}`} class="row">
            <Triage category={category} />
            <b class="grow">Tag {tag}</b>
            <Badge tone="warning" icon="clock">
              In the outbox
            </Badge>
          </li>
        ))}
        {(all ? rows : rows.slice(0, FIRST)).map((row) =>
          row.hospital ? (
            <li key={row.patient.id} class="row">
              <Line row={row} />
            </li>
          ) : (
            <RowButton key={row.patient.id} onClick={() => openPatient(incident, row)}>
              <Line row={row} />
            </RowButton>
          ),
        )}
      </ul>
      {!all && rows.length > FIRST && (
        <Button kind="plain" onClick={() => setAll(true)}>
          Show all {rows.length}
        </Button>
      )}
      {!working && <Actions incident={incident} offers={view?.offers ?? []} />}
    </Panel>
  );
}

function Line({ row }: { row: Row }) {
  const was = row.categories.at(-2);
  const gone = row.trip ? `Left on ${row.unit} for ${row.hospital_name}` : `Walked in at ${row.hospital_name}`;
  const where = row.hospital ? gone : `In ${row.stage}`;
  return (
    <>
      <Triage category={row.patient.category} />
      <span class="grow">
        <b>{describe(row.patient)}</b>
        <small>
          {[where, was && `was ${was}`, row.priority && `priority ${row.priority}`].filter(Boolean).join(" · ")} ·{" "}
          <Age of={row.left_at ?? row.tagged_at} />
        </small>
      </span>
    </>
  );
}

function openPatient(incident: string, { patient, stage, priority, entry }: Row): void {
  const { tag, category, sex, name, complaint } = patient;
  const words = `Tag ${tag} is ${category}, in ${stage}.`;
  openDialog(
    `Tag ${tag}`,
    <>
      <Generated
        command="tag-patient"
        given={{ incident, tag }}
        only={["category", "stage", "priority", "needs", "age", "sex", "complaint", "name"]}
        labels={{ stage: "Now in", name: "Patient's name" }}
        options={{ stage: Object.entries(STAGES) }}
        first={{ category, stage, priority, age: typedAge(patient), sex, name, complaint }}
        action="Save"
      />
      {entry && (
        <Button kind="plain" onClick={() => openVoid(incident, entry, words)}>
          Void: it was entered by mistake
        </Button>
      )}
    </>,
  );
}
