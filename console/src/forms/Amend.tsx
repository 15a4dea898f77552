/** Correcting an entry that is still in the outbox. */

import { useState } from "preact/hooks";
import type { Entry } from "../api/device";
import { shapes } from "../api/generated/shapes";
import { retry } from "../api/outbox";
import type { Patient, Tally } from "../api/types";
import { useView } from "../api/views";
import { Counters } from "../design/Counters";
import { Select } from "../design/Field";
import { type Filled, Form } from "../design/Form";
import { inWords, tallyOf } from "../design/Triage";
import { useCategories, useRoomCategories } from "../incident/categories";
import { namesFrom } from "../incident/hospitals";
import { wordsOf } from "../slots/feature";
import { Colors, drafted, Load, undrafted } from "./Load";
import { PartField } from "./PartField";

const FIGURES = ["integer", "number"];
/** Other text is mostly an id, which nobody could correct by typing. */
const TYPED = ["unit", "tag", "team", "age", "note", "text", "description"];

function amendable({ command, fields }: Entry) {
  const parts = (shapes[command]?.parts ?? []).filter(({ name }) => (fields[name] ?? undefined) !== undefined);
  return {
    plain: parts.filter(({ name, kind }) => kind === "one" || FIGURES.includes(kind) || TYPED.includes(name)),
    counts: parts.some(({ name, kind }) => name === "counts" && kind === "counts"),
    load: parts.some(({ kind }) => kind === "load"),
    destination: command === "record-departure" || command === "redirect-unit",
  };
}

export function mayAmend(entry: Entry): boolean {
  const { plain, counts, load, destination } = amendable(entry);
  return plain.length > 0 || counts || load || destination;
}

export function Amend({ entry, onDone }: { entry: Entry; onDone: () => void }) {
  const asked = amendable(entry);
  const given = entry.fields as { incident?: string; hospital?: string; counts?: Tally; patients?: Patient[] };
  const { incident = "" } = given;
  const hospitals = useView("capacity", incident ? { incident } : undefined)?.items ?? [];
  const [ofPatients, ofRoom] = [useCategories(incident), useRoomCategories(incident)];
  const [hospital, setHospital] = useState(given.hospital ?? "");
  const [load, setLoad] = useState(
    () => (asked.load ? given.patients : [])?.map((one) => drafted(one.category, one)) ?? [],
  );

  const save = async (filled: Filled) => {
    if (asked.load && !load.length) throw new Error("A trip has at least one patient. If it never left, discard it.");
    const typed = asked.plain.map(
      ({ name, kind }) => [name, FIGURES.includes(kind) ? filled.number(name) : filled.text(name)] as const,
    );
    const amended = {
      ...Object.fromEntries(typed),
      ...(asked.counts && { counts: filled.statedCounts() }),
      ...(asked.load && { patients: undrafted(load) }),
      ...(asked.destination && { hospital }),
    };
    const facts = [
      ...typed.map(([, value]) => value),
      hospital && namesFrom(hospitals)(hospital),
      asked.counts && inWords(filled.counts()),
      asked.load && inWords(tallyOf(load)),
    ];
    await retry(entry, amended, `${wordsOf(entry.command)}, corrected: ${facts.filter(Boolean).join(", ")}`);
    onDone();
  };

  return (
    <Form action="Save and send" onSubmit={save}>
      {asked.plain.map((part) => (
        <PartField
          key={part.name}
          part={{ ...part, first: entry.fields[part.name] as string }}
          incident={incident}
          onHold={() => undefined}
        />
      ))}
      {asked.destination && (
        <Select
          label="Going to"
          value={hospital}
          options={hospitals.map((row) => [row.hospital, row.closed ? `${row.name} (closed)` : row.name])}
          onChoose={setHospital}
        />
      )}
      {asked.counts && (
        <Counters
          legend="Counts"
          categories={entry.command === "report-capacity" ? ofRoom : ofPatients}
          from={given.counts}
        />
      )}
      {asked.load && (
        <Colors
          incident={incident}
          verb="Add"
          load={load}
          onTap={(category) => setLoad([...load, drafted(category)])}
        />
      )}
      <Load incident={incident} load={load} onChange={setLoad} />
    </Form>
  );
}
