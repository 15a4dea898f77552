import { useRef, useState } from "preact/hooks";
import type { Incident, Mode } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button, RowButton } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Field, Select } from "../../design/Field";
import { Muted } from "../../design/Muted";
import { Notice } from "../../design/Notice";
import { Empty, Panel, Standby } from "../../design/Panel";
import { optionsOf } from "../../design/words";
import { CloseForm, ReopenForm } from "../../features/capacity/forms";
import { openDeclaration } from "../../features/incidents/Declare";
import { IncidentList } from "../../incident/IncidentList";
import { MODES } from "../../incident/words";
import { contributed } from "../../slots/feature";

const PAGE = 10;

/** The dispatcher's screen between incidents. */
export function BetweenIncidents({ open, late = [] }: { open: Incident[]; late?: Incident[] }) {
  const declare = (
    <Button kind="primary" large={!open.length} icon="plus" onClick={openDeclaration}>
      Declare an incident
    </Button>
  );
  return (
    <div class="page stack">
      <Muted />
      {open.length ? (
        <>
          <div class="row">
            <h1 class="grow">Incidents</h1>
            {declare}
          </div>
          <Panel title="Open now" flush>
            <IncidentList incidents={open} />
          </Panel>
        </>
      ) : (
        <Standby title="No incident is open">
          <p>Mode, type and place are enough to alert every hospital.</p>
          {declare}
        </Standby>
      )}
      {late.length > 0 && (
        <Panel title="Closed, with a patient still on the way" flush>
          <IncidentList incidents={late} />
        </Panel>
      )}
      <div class="desk">
        <Past />
        <Closures />
        {contributed("betweenIncidents").map((Shown, index) => (
          <Shown key={index} />
        ))}
      </div>
    </div>
  );
}

function Past() {
  const [place, setPlace] = useState("");
  const [mode, setMode] = useState("");
  const [before, setBefore] = useState<number>();
  const narrowed = { place: place.trim() || undefined, mode: (mode || undefined) as Mode | undefined };
  const last = useRef<ReturnType<typeof useView<"incidents">>>(undefined);
  const page = useView("incidents", { status: "closed", limit: PAGE, before, ...narrowed }) ?? last.current;
  last.current = page;
  const older = page?.next && new URL(page.next, location.origin).searchParams.get("before");
  const narrow = (set: (value: string) => void, value: string) => {
    set(value);
    setBefore(undefined);
  };
  const turns = (
    <>
      {before !== undefined && (
        <Button kind="plain" onClick={() => setBefore(undefined)}>
          Newest
        </Button>
      )}
      {older && (
        <Button kind="plain" onClick={() => setBefore(Number(older))}>
          Older
        </Button>
      )}
    </>
  );
  return (
    <Panel title="Past incidents" actions={turns} flush>
      <div class="pair narrowing">
        <Field
          label="Search by place"
          maxLength={200}
          value={place}
          onInput={(event) => narrow(setPlace, event.currentTarget.value)}
        />
        <Select
          label="Of mode"
          value={mode}
          options={[["", "Any"], ...optionsOf(MODES)]}
          onChoose={(value) => narrow(setMode, value)}
        />
      </div>
      {page?.incomplete && (
        <Notice tone="warning">The records cannot be searched just now. Open incidents go on.</Notice>
      )}
      {page?.items.length ? <IncidentList incidents={page.items} /> : <Empty>None found.</Empty>}
    </Panel>
  );
}

function Closures() {
  const hospitals = useView("hospitals", {})?.items ?? [];
  const closed = hospitals.filter((row) => row.closed);
  return (
    <Panel title="Hospitals" note={closed.length ? `${closed.length} closed` : "All open"} flush>
      <ul class="list">
        {[...closed, ...hospitals.filter((row) => !row.closed)].map((row) => (
          <RowButton
            key={row.hospital}
            onClick={() => openDialog(row.name, row.closed ? <ReopenForm row={row} /> : <CloseForm row={row} />)}
          >
            <span class="grow">
              {row.name}
              {row.closure && <small>{row.closure.reason}</small>}
            </span>
            {row.closed && <Badge tone="danger">Closed</Badge>}
          </RowButton>
        ))}
      </ul>
    </Panel>
  );
}
