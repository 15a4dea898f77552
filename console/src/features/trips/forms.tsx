import { useState } from "preact/hooks";
import { newKey } from "../../api/intention";
import type { Category, Trip } from "../../api/types";
import { useView } from "../../api/views";
import { Counters } from "../../design/Counters";
import { Field, Select } from "../../design/Field";
import { More } from "../../design/Panel";
import { inWords, tallyOf } from "../../design/Triage";
import { CommandForm } from "../../forms/CommandForm";
import { Colors, type Drafted, drafted, Load, undrafted } from "../../forms/Load";
import { useCategories } from "../../incident/categories";
import { namesFrom } from "../../incident/hospitals";
import { Destinations } from "../advice/Destinations";
import { useOrigin } from "./Origin";
import { useReady } from "./Ready";

export interface AboutTrip {
  incident: string;
  trip: Trip;
  /** The hospital concerned, when that is not the trip's destination. */
  hospital?: string;
}

/** The most that the center takes on one trip. */
const MOST_IN_A_LOAD = 200;

function useHospitals(incident: string) {
  const rows = useView("capacity", { incident })?.items ?? [];
  return { options: rows.map(({ hospital, name }) => [hospital, name] as const), name: namesFrom(rows) };
}

/** A departure as it is heard on the radio: a unit, its counts and its hospital. */
export function DepartureForm({
  incident,
  hospital: first = "",
  bed,
}: {
  incident: string;
  hospital?: string;
  bed?: string;
}) {
  const origin = useOrigin(incident, bed);
  const [trip] = useState(newKey);
  const [hospital, setHospital] = useState(first);
  const [load, setLoad] = useState<Drafted[]>([]);
  const { name } = useHospitals(incident);
  const categories = useCategories(incident);
  const ready = useReady(incident, load, setLoad);
  const recount = (category: Category, count: number) => {
    const had = load.filter((patient) => patient.category === category);
    const length = Math.min(count, MOST_IN_A_LOAD + 1);
    const wanted = Array.from({ length }, (_, index) => had[index] ?? drafted(category));
    setLoad([...load.filter((patient) => patient.category !== category), ...wanted]);
  };
  return (
    <CommandForm
      command="record-departure"
      action="Record the departure"
      pinned
      entry={(filled) => {
        if (!load.length) throw new Error("Count at least one patient.");
        if (!hospital) throw new Error("Choose a hospital.");
        const unit = filled.exact("unit");
        return [
          {
            incident,
            unit,
            hospital,
            patients: undrafted(origin.bedded(load)),
            trip,
            by_air: ready.byAir,
            ...origin.read(filled),
          },
          `${unit} left for ${name(hospital)} with ${inWords(tallyOf(load))}`,
        ];
      }}
    >
      <Field label="Unit" name="unit" required maxLength={200} />
      <Counters legend="Patients aboard" categories={categories} onCount={recount} />
      {origin.fields}
      {ready.way}
      <Destinations
        incident={incident}
        patients={origin.bedded(load)}
        scene={origin.scene}
        byAir={ready.byAir}
        chosen={hospital}
        onChoose={setHospital}
      />
      {load.length > 0 && (
        <More title="Tags, needs and names">
          <Load incident={incident} load={load} beds={origin.beds} onChange={setLoad} />
        </More>
      )}
    </CommandForm>
  );
}

export function ArrivalForm({ incident, trip }: AboutTrip) {
  const [hospital, setHospital] = useState(trip.hospital);
  const { options, name } = useHospitals(incident);
  return (
    <CommandForm
      command="record-arrival"
      action="Record the arrival"
      entry={() => [{ incident, trip: trip.id, hospital }, `${trip.unit} arrived at ${name(hospital)}`]}
    >
      <Select label="Arrived at" options={options} value={hospital} onChoose={setHospital} />
    </CommandForm>
  );
}

export function InboundForm({ incident, trip, hospital = trip.hospital }: AboutTrip) {
  const coming = hospital === trip.hospital ? "coming" : "no longer coming";
  const words = `${useHospitals(incident).name(hospital)} knows that ${trip.unit} is ${coming}`;
  return (
    <CommandForm
      command="acknowledge-inbound"
      action="Record that it knows"
      entry={() => [{ incident, trip: trip.id, hospital }, words]}
    >
      <p>{words}.</p>
    </CommandForm>
  );
}

export function RedirectForm({ incident, trip }: AboutTrip) {
  const [hospital, setHospital] = useState("");
  const { name } = useHospitals(incident);
  return (
    <CommandForm
      command="redirect-unit"
      action={hospital ? `Redirect to ${name(hospital)}` : "Redirect"}
      pinned
      entry={() => {
        if (!hospital) throw new Error("Choose a hospital.");
        return [{ incident, trip: trip.id, hospital }, `${trip.unit} redirected to ${name(hospital)}`];
      }}
    >
      <Field label="Reason" name="reason" maxLength={2000} hint={`It is now going to ${name(trip.hospital)}.`} />
      <Destinations
        incident={incident}
        patients={trip.patients}
        scene={trip.scene ?? undefined}
        byAir={trip.by_air}
        redirecting={trip}
        chosen={hospital}
        onChoose={setHospital}
      />
    </CommandForm>
  );
}

export function CorrectionForm({ incident, trip }: AboutTrip) {
  // The center gives the alias, and refuses one that is sent back.
  const [load, setLoad] = useState(() =>
    trip.patients.map(({ alias: _, ...patient }) => drafted(patient.category, patient)),
  );
  return (
    <CommandForm
      command="correct-trip"
      action="Save the correction"
      pinned
      untimed
      entry={(filled) => {
        if (!load.length) throw new Error("A trip has at least one patient. If it never left, void it.");
        const unit = filled.exact("unit");
        return [
          { incident, trip: trip.id, unit, patients: undrafted(load) },
          `Corrected: ${unit} carries ${inWords(tallyOf(load))}`,
        ];
      }}
    >
      <Colors incident={incident} verb="Add" load={load} onTap={(category) => setLoad([...load, drafted(category)])} />
      <Load incident={incident} load={load} onChange={setLoad} />
      <Field label="Unit" name="unit" defaultValue={trip.unit} required maxLength={200} />
      <Field label="Reason (optional)" name="reason" maxLength={2000} hint="The log keeps the first entry too." />
    </CommandForm>
  );
}
