/** The units as the center last listed them, with what this device has entered since. */
import { waiting } from "../../api/outbox";
import type { Answer } from "../../api/types";

type Row = Answer<"staging">["items"][number];
export type Unit = Row & { unsent?: boolean };

export const CLASSES: Record<Row["unit_class"], string> = {
  als: "ALS",
  bls: "BLS",
  bus: "Bus",
  helicopter: "Helicopter",
  rescue: "Rescue",
  other: "Other",
};

const SHOWN_AS = {
  "check-in-unit": "waiting",
  "call-up-unit": "loading",
  "assign-unit": "assigned",
  "release-unit": "released",
} as const;

const NEW = { unit_class: "bls", agency: null, crew: null, sent_by: null, assignments: [], out_at: null };

export const sameUnit = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export function withUnsent(incident: string, rows: Row[]): Unit[] {
  const entries = (Object.keys(SHOWN_AS) as (keyof typeof SHOWN_AS)[])
    .flatMap((command) => waiting(command).map((fields) => ({ ...fields, state: SHOWN_AS[command] })))
    .filter((entry) => entry.incident === incident)
    .sort((a, b) => `${a.at}`.localeCompare(`${b.at}`));
  let units: Unit[] = rows;
  for (const entry of entries) {
    const before = units.find(({ unit }) => sameUnit(unit, entry.unit ?? ""));
    const given = Object.fromEntries(Object.entries(entry).filter(([, value]) => value !== undefined));
    const moment = entry.state === "waiting" ? { in_at: entry.at, out_at: null } : { out_at: entry.at };
    const job = "assignment" in entry && { assignments: [entry.assignment] };
    const after = { ...NEW, in_at: entry.at, ...before, ...given, ...moment, ...job, unsent: true } as Unit;
    if (entry.unit) units = [...units.filter((each) => each !== before), after];
  }
  return units;
}
