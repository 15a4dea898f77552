/** What can be entered about a hospital or a trip. The entry bar, the dialogs and "Needs doing now" all draw on this. */
import type { ComponentChildren } from "preact";
import { maySend } from "../api/rights";
import type { Capacity, CommandName, Trip } from "../api/types";
import { Button } from "../design/Button";
import { openDialog } from "../design/Dialog";
import { Notice } from "../design/Notice";
import { inWords } from "../design/Triage";
import { Particulars, Patients, TripLine } from "../incident/TripLine";
import { isCommand, openCommand } from "../procedures/commands";
import { controls, type Given, isUnderWay, wordsOf } from "../procedures/topic";
import {
  AcknowledgeForm,
  CapacityForm,
  CloseForm,
  PlanForm,
  ReopenForm,
  TotalsForm,
  WalkInsForm,
} from "./HospitalForms";
import { ArrivalForm, CorrectionForm, DepartureForm, InboundForm, RedirectForm } from "./TripForms";
import { openVoid } from "./Void";

export interface Offer {
  command: CommandName;
  /** The hospital's or unit's name. */
  subject: string;
  words: string;
  open: () => void;
}

const offering =
  (incident: string, subject: string) => (command: CommandName, words: string, form: ComponentChildren) => ({
    command,
    subject,
    words,
    open: () => openDialog(subject ? `${subject}: ${words.toLowerCase()}` : words, form, { incident }),
  });

export const commandOffer = (command: CommandName, given: Given, subject = ""): Offer => ({
  command,
  subject,
  words: wordsOf(command),
  open: () => openCommand(command, given, subject),
});

function fromTopics(given: Given, subject: string, views: string[]): Offer[] {
  return controls()
    .filter(([command, control]) => control.about === "hospital" && isUnderWay(control, { views }) && maySend(command))
    .map(([command]) => commandOffer(command, given, subject));
}

/** `views` are the incident's, which bring the offers of the procedures under way. */
export function hospitalOffers(incident: string, row: Capacity, answered: boolean, views: string[] = []): Offer[] {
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
    ...fromTopics({ incident, hospital: row.hospital }, row.name, views),
  ].filter((each) => each !== false);
}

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

export function Offers({ offers }: { offers: Offer[] }) {
  return (
    <div class="pair offers">
      {offers.map(({ command, words, open }) => (
        <Button key={command} onClick={open}>
          {words}
        </Button>
      ))}
    </div>
  );
}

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
