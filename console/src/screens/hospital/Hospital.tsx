import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { waiting } from "../../api/outbox";
import type { Incident } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Empty, Standby } from "../../design/Panel";
import { Cards } from "../../procedures/Cards";
import { contributed } from "../../procedures/topic";
import { useAwake } from "../../shell/awake";
import { Muted } from "../../shell/Muted";
import type { Situation } from "../../shell/situation";
import { chime, useChime } from "../../shell/sound";
import { Alert } from "./Alert";
import { Coordinating } from "./Coordinating";
import { Late } from "./Late";
import { Receiving } from "./Receiving";
import { Removed, useIsRemoved } from "./Removed";
import { CloseButton, Closed } from "./Status";

export function Hospital({ account, open, late = [], chosen, incident, problem }: Situation) {
  const hospital = account.hospital ?? "";
  const watched = (account.incident ? (incident ? [incident] : []) : (open ?? [])).filter(
    ({ status, alerted }) => status === "open" && alerted.includes(hospital),
  );
  const [unanswered, setUnanswered] = useState<Record<string, boolean>>({});
  const alert = watched.find(({ id }) => unanswered[id]);
  const closed = account.incident && incident?.status === "closed" ? [incident] : late;
  const isRemoved = useIsRemoved(hospital);
  useAwake();

  let screen: ComponentChildren = problem ? null : <Empty>Waiting for the centre…</Empty>;
  if (incident) screen = <Receiving key={incident.id} incident={incident} hospital={hospital} />;
  else if (open && !chosen) screen = !isRemoved && <Idle hospital={hospital} />;
  if (incident?.base === hospital && !account.incident) {
    screen = (
      <Coordinating key={incident.id} incident={incident}>
        {screen}
      </Coordinating>
    );
  }

  return (
    <div class="page stack">
      {watched.map((each) => (
        <Watch
          key={each.id}
          incident={each}
          hospital={hospital}
          onRoll={(silent) => setUnanswered((known) => ({ ...known, [each.id]: silent }))}
        />
      ))}
      {alert && <Alert key={alert.id} incident={alert} hospital={hospital} />}
      {/* Below the alert, so that its button does not move as the first touch turns the sound on. */}
      <Muted />
      {isRemoved && <Removed hospital={hospital} />}
      {!alert && watched.map(({ id }) => <Asked key={id} id={id} hospital={hospital} />)}
      {closed.map((each) => (
        <Late key={each.id} incident={each} hospital={hospital} shown={each.id === chosen} />
      ))}
      <div hidden={Boolean(alert)}>{screen}</div>
    </div>
  );
}

function Asked({ id, hospital }: { id: string; hospital: string }) {
  const incident = useView("incident", { incident: id });
  return incident ? <Cards of={contributed("hospital")} place="lead" about={{ incident, hospital }} /> : null;
}

interface WatchProps {
  incident: Incident;
  hospital: string;
  onRoll: (silent: boolean) => void;
}

/** Listens to one open incident, whichever is on the screen. */
function Watch({ incident: { id }, hospital, onRoll }: WatchProps) {
  const call = useView("roll-call", { incident: id })?.items.find((row) => row.hospital === hospital);
  const trips = useView("trips", { incident: id, hospital })?.items ?? [];
  const answering = waiting("acknowledge-alert").some(({ incident }) => incident === id);
  const silent = Boolean(call && call.state !== "acknowledged") && !answering;
  useLayoutEffect(() => onRoll(silent), [silent]);
  useChime(
    trips
      .filter((trip) =>
        trip.hospital === hospital
          ? trip.state === "en-route" && !trip.acknowledged
          : trip.diverted_from.some((from) => from.hospital === hospital && !from.acknowledged),
      )
      .map((trip) => `${trip.id} ${trip.diverted_from.length}`),
  );
  return null;
}

function Idle({ hospital }: { hospital: string }) {
  const row = useView("hospitals", {})?.items.find((each) => each.hospital === hospital);
  return (
    <div class="stack">
      {row && <Closed row={row} />}
      <Standby title="No incident is open">
        <p>
          <b>{row?.name}</b>
          <br />
          Leave this screen open. It sounds when there is an alert.
        </p>
        <div class="row centred">
          <Button icon="bell" onClick={chime}>
            Test the sound
          </Button>
          {row && <CloseButton row={row} />}
        </div>
      </Standby>
      {contributed("idle").map((Shown, index) => (
        <Shown key={index} hospital={hospital} />
      ))}
    </div>
  );
}
