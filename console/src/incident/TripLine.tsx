import type { Patient, Trip } from "../api/types";
import { Badge } from "../design/Badge";
import { Due, Time } from "../design/Clock";
import { Counts, Triage } from "../design/Triage";
import { useHospitalNames } from "./hospitals";
import { describe } from "./words";

export function TripLine({ trip, to }: { trip: Trip; to: string }) {
  return (
    <span class="grow trip-line">
      <span class="row">
        <b>{trip.unit}</b>
        <Counts of={trip.counts} />
        {trip.warnings.length > 0 && <Badge tone="warning">Check</Badge>}
        {trip.origin && (
          <Badge tone="info">
            Transfer from <Origin hospital={trip.origin} />
          </Badge>
        )}
        {trip.by_air && <Badge tone="info">By air</Badge>}
        {trip.late && <Badge>Late entry</Badge>}
      </span>
      <small>
        {trip.scene && `From ${trip.scene} to `}
        {to} · <Progress trip={trip} />
        {trip.state === "en-route" && !trip.acknowledged && (
          <span class="unheard"> · {trip.changed_from && "change "}not acknowledged</span>
        )}
      </small>
    </span>
  );
}

const Origin = ({ hospital }: { hospital: string }) => <>{useHospitalNames()(hospital)}</>;

export function Progress({ trip }: { trip: Trip }) {
  if (trip.arrived_at || !trip.expected_at) {
    return (
      <>
        {trip.arrived_at ? "arrived" : "left"} <Time at={trip.arrived_at ?? trip.departed_at} />
      </>
    );
  }
  return (
    <>
      due <Time at={trip.expected_at} />, <Due at={trip.expected_at} />
    </>
  );
}

/** Those of whom more is known than a color. */
export function Patients({ patients }: { patients: (Patient & { id: string })[] }) {
  const known = patients.filter(describe);
  if (!known.length) return null;
  return (
    <ul class="patients">
      {known.map((patient) => (
        <li key={patient.id}>
          <Triage category={patient.category} /> {describe(patient)}
        </li>
      ))}
    </ul>
  );
}

/** The ambulance's brief report, and whatever else sets this trip apart. */
export function Particulars({ trip: { brief, scene, origin, records_aboard, before_net } }: { trip: Trip }) {
  const facts = Object.entries({
    From: origin ? <Origin hospital={origin} /> : scene,
    Mechanism: brief?.mechanism,
    Vitals: brief?.vitals,
    Treatment: brief?.treatment,
    Records: records_aboard && "With the patient",
    Left: before_net && "Before the net opened",
  }).filter(([, fact]) => fact);
  if (!facts.length) return null;
  return (
    <dl class="sheet">
      {facts.map(([name, fact]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </div>
      ))}
    </dl>
  );
}
