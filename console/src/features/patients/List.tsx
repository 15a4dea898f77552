import { useState } from "preact/hooks";
import { isPassing } from "../../api/problem";
import { maySend } from "../../api/rights";
import { useSeen } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button, RowButton } from "../../design/Button";
import { Time } from "../../design/Clock";
import { Field } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { Triage } from "../../design/Triage";
import { counted } from "../../design/words";
import { openCommand } from "../../forms/commands";
import { useHospitalNames } from "../../incident/hospitals";
import { openRecord } from "./Record";
import { ageAndSex, fits, Identity, joined, whereabouts } from "./words";

const FILTER_FROM = 8;
const MOST_SHOWN = 100;

export function Patients({ incident, hospital }: { incident: string; hospital?: string }) {
  const { answer: view, problem } = useSeen("patients", { incident, hospital });
  const nameOf = useHospitalNames(incident);
  const [typed, setTyped] = useState("");
  const all = view?.items ?? [];
  const rows = typed ? all.filter((row) => fits(row, typed)) : all;
  const register = maySend("register-walk-in") && (
    <Button kind="plain" icon="plus" onClick={() => openCommand("register-walk-in", { incident, hospital })}>
      Register a walk-in
    </Button>
  );
  const unregistered = view?.unregistered ? `${counted(view.unregistered, "walk-in")} with no record` : "";
  return (
    <Panel
      title="Patient records"
      note={view && joined(counted(all.length, "record"), unregistered)}
      actions={register}
      flush
    >
      {!view && (
        <Empty>
          {problem && !isPassing(problem)
            ? problem.detail
            : "Waiting for the center. Patient records are not kept on this device, so they need a connection."}
        </Empty>
      )}
      {view?.purged_at && (
        <p class="patients-aside quiet">
          Names were purged at <Time at={view.purged_at} />.
        </p>
      )}
      {all.length >= FILTER_FROM && (
        <div class="patients-aside">
          <Field label="Alias, tag or name" value={typed} onInput={(event) => setTyped(event.currentTarget.value)} />
        </div>
      )}
      {view && !rows.length && <Empty>{typed ? "Nobody fits." : "Nobody yet."}</Empty>}
      <ul class="list">
        {rows.slice(0, MOST_SHOWN).map((row) => (
          <RowButton key={row.id} onClick={() => openRecord(incident, row)}>
            <Triage category={row.category} />
            <span class="grow">
              <b>{joined(row.alias, row.name)}</b>
              <small>
                {joined(
                  row.tag && `Tag ${row.tag}`,
                  ageAndSex(row),
                  whereabouts(row, nameOf(row.hospital)),
                  row.diagnosis,
                )}
              </small>
              <span class="row">
                <Identity of={row.identity} />
                {row.same_tag.length > 0 && <Badge tone="warning">Tag used twice</Badge>}
                {row.counted_twice && <Badge tone="danger">Counted twice</Badge>}
              </span>
            </span>
          </RowButton>
        ))}
      </ul>
      {rows.length > MOST_SHOWN && (
        <Empty>{rows.length - MOST_SHOWN} more. Type an alias, tag or name to find one.</Empty>
      )}
    </Panel>
  );
}
