import { leftBehind } from "../api/outbox";
import { ownHospital } from "../api/rights";
import type { Capacity, Tally } from "../api/types";
import { useView } from "../api/views";
import { sum, tallyBy } from "../design/Triage";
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

/** Everyone who has reached a hospital, with the arrivals and walk-ins that wait in this device's outbox. */
export function useReceived(incident: string): Tally | undefined {
  const received = useView("reconciliation", { incident })?.received;
  const all = (rows: Capacity[] = []) => sum(rows.map((row) => row.received));
  const [before, after] = [all(useView("capacity", { incident })?.items), all(useCapacity(incident))];
  return received && tallyBy((category) => received[category] + after[category] - before[category]);
}
