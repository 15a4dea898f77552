import type { Trip } from "../../api/types";
import { openDialog } from "../../design/Dialog";
import { Notice } from "../../design/Notice";
import { inWords } from "../../design/Triage";
import { isCommand } from "../../forms/commands";
import { commandOffer, type Offer, Offers, offering } from "../../forms/offers";
import { openVoid } from "../../forms/Void";
import { Particulars, Patients, TripLine } from "../../incident/TripLine";
import { ArrivalForm, CorrectionForm, DepartureForm, InboundForm, RedirectForm } from "./forms";

export function tripOffers(incident: string, trip: Trip, hospital = trip.hospital): Offer[] {
  const [offer, about] = [offering(incident, trip.unit), { incident, trip, hospital }];
  const voiding = () => openVoid(incident, trip.entry, `${trip.unit} left with ${inWords(trip.counts)}.`);
  const handMade: Offer[] = [
    offer("record-arrival", "Arrived", <ArrivalForm {...about} />),
    offer("acknowledge-inbound", "Hospital knows", <InboundForm {...about} />),
    offer("redirect-unit", "Redirect", <RedirectForm {...about} />),
    offer("correct-trip", "Correct", <CorrectionForm {...about} />),
    { command: "void-entry", subject: trip.unit, words: "Void", open: voiding },
  ];
  return trip.offers
    .filter(isCommand)
    .map(
      (name) =>
        handMade.find(({ command }) => command === name) ?? commandOffer(name, { incident, trip: trip.id }, trip.unit),
    );
}

export const departureOffer = (incident: string): Offer =>
  offering(incident, "")("record-departure", "Unit departed", <DepartureForm incident={incident} />);

export function openTrip(incident: string, trip: Trip, to: string): void {
  openDialog(
    trip.unit,
    <>
      <TripLine trip={trip} to={to} />
      <Patients patients={trip.patients} />
      <Particulars trip={trip} />
      {trip.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <Offers offers={tripOffers(incident, trip)} />
    </>,
  );
}
