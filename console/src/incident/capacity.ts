import { leftBehind } from "../api/outbox";
import { ownHospital } from "../api/rights";
import type { Capacity } from "../api/types";
import { useView } from "../api/views";
import { withUnsent } from "./unsent";

/** Each hospital's room and patients, with what waits in this device's outbox. */
export function useCapacity(incident: string): Capacity[] {
  const rows = useView("capacity", { incident })?.items ?? [];
  const hospital = ownHospital();
  // The lists that the screens hold anyway, so the device has them when there is no network.
  const trips = useView("trips", hospital ? { incident, hospital } : { incident, state: "en-route" })?.items ?? [];
  const entries = leftBehind().filter(({ fields }) => fields.incident === incident);
  return entries.length ? withUnsent(rows, trips, entries) : rows;
}
