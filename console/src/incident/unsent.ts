/** The center's figures, moved on by what this device has entered and the center has yet to hear of. */
import type { Entry } from "../api/device";
import type { Capacity, CommandName, Fields, Tally, Trip } from "../api/types";
import { tallyBy, tallyOf } from "../design/Triage";

type Moving = Pick<Trip, "hospital" | "counts">;

const moved = (tally: Tally, by: Tally, sign: number) => tallyBy((category) => tally[category] + sign * by[category]);

/** `trips` need hold only those that the entries name. An entry that the center refused counts for nothing. */
export function withUnsent(rows: Capacity[], trips: Trip[], entries: Entry[]): Capacity[] {
  const hospitals = new Map(rows.map((row) => [row.hospital, { ...row }]));
  const moving = new Map<string, Moving>(
    trips.filter(({ state }) => state === "en-route").map((trip) => [trip.id, trip]),
  );
  const count = (hospital: string, where: "en_route" | "received", counts: Tally, sign = 1) => {
    const row = hospitals.get(hospital);
    if (!row) return;
    row[where] = moved(row[where], counts, sign);
    row.available &&= moved(row.available, counts, -sign);
    if (where === "received" && row.suggested) {
      const left = moved(row.suggested, counts, -sign);
      row.suggested = tallyBy((category) => Math.max(0, left[category]));
    }
  };

  for (const entry of entries.filter(({ refusal }) => !refusal)) {
    const [left, arrived] = [fieldsOf(entry, "record-departure"), fieldsOf(entry, "record-arrival")];
    const report = fieldsOf(entry, "report-capacity");
    if (left && !trips.some(({ id }) => id === left.trip)) {
      moving.set(left.trip ?? entry.key, { hospital: left.hospital, counts: tallyOf(left.patients) });
      count(left.hospital, "en_route", tallyOf(left.patients));
    }
    const trip = arrived && moving.get(arrived.trip);
    if (trip) {
      moving.delete(arrived.trip);
      count(trip.hospital, "en_route", trip.counts, -1);
      count(arrived.hospital, "received", trip.counts);
    }
    for (const counts of unsentWalkIns([entry])) count(`${entry.fields.hospital}`, "received", counts);
    const row = report && hospitals.get(report.hospital);
    if (row) {
      const reported = tallyBy((category) => report.counts[category] ?? 0);
      const [available, note] = [moved(reported, row.en_route, -1), report.note ?? row.note];
      Object.assign(row, { reported, suggested: reported, available, note, reported_at: entry.fields.at });
    }
  }
  return [...hospitals.values()];
}

export function unsentWalkIns(entries: Entry[]): Tally[] {
  return entries
    .filter(({ refusal }) => !refusal)
    .flatMap((entry) => {
      const [counted, registered] = [fieldsOf(entry, "report-walk-ins"), fieldsOf(entry, "register-walk-in")];
      if (counted) return [tallyBy((category) => counted.counts[category] ?? 0)];
      return registered && !registered.already_counted ? [tallyOf([registered])] : [];
    });
}

function fieldsOf<N extends CommandName>(entry: Entry, command: N): Fields<N> | undefined {
  return entry.command === command ? (entry.fields as never) : undefined;
}
