import type { Capacity } from "../api/types";
import { useView } from "../api/views";
import { total } from "../design/Triage";

/** Names come from a view's rows and not from the region file, which does not know a neighbor's hospitals. */
export function namesFrom(rows: { hospital: string; name: string }[] = []): (hospital: string) => string {
  const names = new Map(rows.map(({ hospital, name }) => [hospital, name]));
  return (hospital) => names.get(hospital) ?? hospital;
}

/** The region's own, and with an incident its neighbors' too. */
export function useHospitalNames(incident?: string): (hospital: string | null) => string {
  const region = useView("region", {})?.region;
  const name = namesFrom(useView("capacity", incident ? { incident } : undefined)?.items);
  const members = region ? [...region.hospitals, ...region.participants] : [];
  return (hospital) => members.find(({ id }) => id === hospital)?.name ?? name(hospital ?? "");
}

/** Whether a hospital has anything to show in this incident. */
export function takesPart({ alerted, reported, en_route, received }: Capacity): boolean {
  return alerted || reported !== null || total(en_route) + total(received) > 0;
}
