import type { Capacity } from "../../api/types";
import {
  AcknowledgeForm,
  CapacityForm,
  CloseForm,
  PlanForm,
  ReopenForm,
  TotalsForm,
  WalkInsForm,
} from "../../features/capacity/forms";
import { DepartureForm } from "../../features/trips/forms";
import { isCommand } from "../../forms/commands";
import { commandOffer, type Offer, offering } from "../../forms/offers";

/** `further` is the incident's `hospital_offers`. */
export function hospitalOffers(incident: string, row: Capacity, answered: boolean, further: string[] = []): Offer[] {
  const [offer, about] = [offering(incident, row.name), { incident, row }];
  return [
    !answered && offer("acknowledge-alert", "Acknowledged", <AcknowledgeForm {...about} />),
    offer("report-capacity", "Capacity", <CapacityForm {...about} />),
    offer("record-departure", "Send a unit", <DepartureForm incident={incident} hospital={row.hospital} />),
    offer("report-walk-ins", "Walk-ins", <WalkInsForm {...about} />),
    offer("report-totals", "Totals", <TotalsForm {...about} />),
    offer("activate-plan", row.plan_activated ? "Plan ended" : "Plan activated", <PlanForm {...about} />),
    row.closed
      ? offer("reopen-hospital", "Reopen", <ReopenForm {...about} />)
      : offer("close-hospital", "Close", <CloseForm {...about} />),
    ...further.filter(isCommand).map((name) => commandOffer(name, { incident, hospital: row.hospital }, row.name)),
  ].filter((each) => each !== false);
}
