import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Empty, More, Panel } from "../../design/Panel";
import { counted } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";
import { CheckIn } from "./CheckIn";
import { CLASSES, sameUnit, type Unit, withUnsent } from "./units";

const HERE = { waiting: "Waiting", loading: "At loading", assigned: "On a job" };

/** With `working`, it is the holder's own tool and is sized for gloves. */
export function Staging({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("staging", { incident });
  const units = withUnsent(incident, view?.items ?? []);
  const expected = Object.entries(view?.classes ?? {}).filter(
    ([name]) => !units.some(({ unit }) => sameUnit(unit, name)),
  );
  const gone = units.filter(({ state }) => !(state in HERE));
  const open = !view || view.offers.length > 0;
  const list = (rows: Unit[]) => (
    <ul class="list">
      {rows.map((row) => (
        <Staged key={row.unit} incident={incident} row={row} open={open} />
      ))}
    </ul>
  );
  return (
    <Panel
      title="Staging"
      note={view && `${counted(view.ambulances, "ambulance")} to carry patients`}
      flush
      class={working ? "gloved" : ""}
    >
      {open && (
        <div class="padded stack tight">
          <Button
            kind={working ? "primary" : undefined}
            large={working}
            icon="plus"
            onClick={() => openDialog("Check a unit in", <CheckIn incident={incident} />)}
          >
            Check a unit in
          </Button>
          {expected.length > 0 && <small>Expected. Tap one when it arrives.</small>}
          {expected.length > 0 && (
            <div class="row expected">
              {expected.map(([unit, unit_class]) => (
                <Button
                  key={unit}
                  onClick={() =>
                    openDialog(`${unit} is here`, <CheckIn incident={incident} expected={{ unit, unit_class }} />)
                  }
                >
                  {unit}
                </Button>
              ))}
            </div>
          )}
        </div>
      )}
      {!units.length && <Empty>No unit has checked in.</Empty>}
      {Object.entries(HERE).map(([state, words]) => {
        const rows = units.filter((row) => row.state === state);
        return (
          rows.length > 0 && (
            <section key={state} aria-label={words}>
              <h3 class="group">
                {words} <span class="quiet">{rows.length}</span>
              </h3>
              {list(rows)}
            </section>
          )
        );
      })}
      {gone.length > 0 && (
        <div class="gone">
          <More title={`${gone.length} transporting or released`}>{list(gone)}</More>
        </div>
      )}
    </Panel>
  );
}

function Staged({ incident, row, open }: { incident: string; row: Unit; open: boolean }) {
  const { unit, state, crew, unsent } = row;
  const doing =
    state === "assigned"
      ? row.assignments.at(-1)
      : !(state in HERE) && (row.moved_to ? `now at ${row.moved_to}` : state);
  const facts = [CLASSES[row.unit_class], crew !== null && `crew of ${crew}`, doing].filter(Boolean);
  return (
    <li class="staged">
      <button
        type="button"
        class="row-button"
        disabled={!open}
        onClick={() => openDialog(unit, <Choosing incident={incident} row={row} />)}
      >
        <span class="grow">
          <span class="row">
            <b>{unit}</b>
            {unsent && (
              <Badge tone="warning" icon="clock">
                In the outbox
              </Badge>
            )}
            {!unsent && !row.sent_by && state !== "released" && (
              <Badge tone="danger" icon="alert">
                Not asked for
              </Badge>
            )}
          </span>
          <small>
            {facts.join(" · ")} · <Age of={row.out_at ?? row.in_at} />
          </small>
        </span>
      </button>
      {open && state === "waiting" && (
        <Button
          label={`Call up ${unit}`}
          onClick={() => enter("call-up-unit", { incident, unit }, `${unit} called up`)}
        >
          Call up
        </Button>
      )}
      {open && state !== "waiting" && (
        <Button
          kind="plain"
          label={`Back in: ${unit}`}
          onClick={() => enter("check-in-unit", { incident, unit }, `${unit} is back in staging`)}
        >
          Back in
        </Button>
      )}
    </li>
  );
}

function Choosing({ incident, row }: { incident: string; row: Unit }) {
  const { unit, state, sent_by, agency } = row;
  const given = { incident, unit };
  const release = () => {
    closeDialog();
    return enter("release-unit", given, `${unit} released`);
  };
  const assign = () =>
    openDialog(`A job for ${unit}`, <Generated command="assign-unit" given={given} action="Assign it" />);
  const vouch = () =>
    openDialog(
      `Who sent ${unit}?`,
      <Generated command="check-in-unit" given={given} only={["sent_by"]} action="Record who sent it" />,
    );
  return (
    <div class="stack tight">
      <p class="quiet">
        {[agency, sent_by ? `Sent by ${sent_by}` : "Nobody asked for it"].filter(Boolean).join(" · ")}
      </p>
      {!sent_by && state === "waiting" && (
        <Button large onClick={vouch}>
          Say who sent it
        </Button>
      )}
      {state in HERE && (
        <Button large onClick={assign}>
          Give it a job
        </Button>
      )}
      {state !== "released" && (
        <Button large onClick={release}>
          Release it
        </Button>
      )}
    </div>
  );
}
