import type { Capacity } from "../api/types";
import { total } from "../design/Triage";

/** Names come from a view's rows and not from the region file, which does not know a neighbour's hospitals. */
export function namesFrom(rows: { hospital: string; name: string }[] = []): (hospital: string) => string {
  const names = new Map(rows.map(({ hospital, name }) => [hospital, name]));
  return (hospital) => names.get(hospital) ?? hospital;
}

/** Whether a hospital has anything to show in this incident. */
export function takesPart({ alerted, reported, en_route, received }: Capacity): boolean {
  return alerted || reported !== null || total(en_route) + total(received) > 0;
}
