import type { ComponentChildren } from "preact";
import { waiting } from "../../api/outbox";
import type { Trip } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { usePressing } from "../../design/pressing";
import { Counts } from "../../design/Triage";
import { counted } from "../../design/words";
import type { AboutHospital } from "../../features/capacity/forms";
import { enter } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { namesFrom } from "../../incident/hospitals";
import { IncidentName } from "../../incident/Name";
import { Particulars, Patients, Progress, TripLine } from "../../incident/TripLine";
import { type UnitAsk, useUnitAsks } from "./asks";

const dueMs = (trip: Trip) => Date.parse(trip.expected_at ?? trip.departed_at);

export function Inbound({ incident, row }: AboutHospital) {
  const { hospital } = row;
  const trips = useView("trips", { incident, hospital })?.items ?? [];
  const arrived = waiting("record-arrival").map(({ trip }) => trip);
  const asks = useUnitAsks(incident, hospital) ?? [];
  const coming = trips
    .filter((trip) => trip.hospital === hospital && trip.state === "en-route" && !arrived.includes(trip.id))
    .sort((a, b) => dueMs(a) - dueMs(b));
  const gone = asks.filter((ask) => ask.gone);
  const acknowledge = ({ id, unit }: UnitAsk) => (
    <Button
      kind="primary"
      label={`Acknowledge ${unit}`}
      onClick={() => enter("acknowledge-inbound", { incident, hospital, trip: id }, `${unit} acknowledged`)}
    >
      Acknowledge
    </Button>
  );
  const unexpected = (
    <Button kind="plain" onClick={() => openDialog("Which unit came?", <Unexpected incident={incident} row={row} />)}>
      Unit not listed
    </Button>
  );

  return (
    <Panel title="Coming to you" note={coming.length > 0 && counted(coming.length, "unit")} actions={unexpected} flush>
      {!coming.length && !gone.length && <Empty>Nobody is on the way to you.</Empty>}
      <ul class="list">
        {gone.map((ask) => (
          <Card key={`gone ${ask.id}`} asks={ask.words}>
            <Notice action={acknowledge(ask)}>
              <b>{ask.unit} is no longer coming.</b>{" "}
              {ask.trip ? <Counts of={ask.trip.counts} /> : "Its departure was voided."}
            </Notice>
          </Card>
        ))}
        {coming.map((trip) => {
          const ask = asks.find(({ id }) => id === trip.id);
          return (
            <Card key={trip.id} asks={ask?.words} class={`inbound stack tight ${ask ? "new" : ""}`}>
              <div class="row">
                <b>{trip.unit}</b>
                <Counts of={trip.counts} />
                <span class="inbound-due">
                  <Progress trip={trip} />
                </span>
              </div>
              {ask && trip.changed_from && (
                <Notice tone="warning">
                  <b>Its load has changed.</b> You had acknowledged <Counts of={trip.changed_from} />
                </Notice>
              )}
              <Patients patients={trip.patients} />
              <Particulars trip={trip} />
              <div class="pair offers">
                {ask ? (
                  acknowledge(ask)
                ) : (
                  <Badge tone="good" icon="check">
                    Acknowledged
                  </Badge>
                )}
                <Arrived incident={incident} hospital={hospital} trip={trip} />
              </div>
              {!ask && !trip.brief && trip.offers.includes("report-en-route") && (
                <Button
                  kind="plain"
                  onClick={() => openCommand("report-en-route", { incident, trip: trip.id }, trip.unit)}
                >
                  Note its radio report
                </Button>
              )}
            </Card>
          );
        })}
      </ul>
    </Panel>
  );
}

function Card({ asks, ...item }: { asks?: string; class?: string; children: ComponentChildren }) {
  return <li ref={usePressing<HTMLLIElement>(asks)} {...item} />;
}

function Arrived({ incident, hospital, trip }: { incident: string; hospital: string; trip: Trip }) {
  const arrive = () => {
    closeDialog();
    return enter("record-arrival", { incident, hospital, trip: trip.id }, `${trip.unit} arrived`);
  };
  return (
    <Button label={`${trip.unit} arrived`} onClick={arrive}>
      Arrived
    </Button>
  );
}

/** A unit may come to the wrong door, and its arrival is recorded all the same. */
function Unexpected({ incident, row: { hospital } }: AboutHospital) {
  const others = useView("open-incidents", {})?.items.filter(({ id }) => id !== incident) ?? [];
  return (
    <>
      <p class="quiet">
        These are on the way to other hospitals. If the unit is not here, add its patients as walk-ins.
      </p>
      <OnTheRoad incident={incident} hospital={hospital} isShown />
      {others.map(({ id }) => (
        <OnTheRoad key={id} incident={id} hospital={hospital} />
      ))}
    </>
  );
}

/** The incident that is shown has cards for the hospital's own units. */
function OnTheRoad({ incident, hospital, isShown }: { incident: string; hospital: string; isShown?: boolean }) {
  const name = namesFrom(useView("capacity", { incident })?.items);
  const trips = useView("trips", { incident, state: "en-route" })?.items.filter(
    (trip) => !isShown || trip.hospital !== hospital,
  );
  if (!isShown && !trips?.length) return null;
  return (
    <>
      {!isShown && (
        <p>
          From another incident: <IncidentName id={incident} />
        </p>
      )}
      <ul class="list boxed">
        {trips?.length === 0 && <li class="empty">No other unit is on the road.</li>}
        {trips?.map((trip) => (
          <li key={trip.id} class="row">
            <TripLine trip={trip} to={name(trip.hospital)} />
            <Arrived incident={incident} hospital={hospital} trip={trip} />
          </li>
        ))}
      </ul>
    </>
  );
}
