/** What a hospital has yet to acknowledge about the units that are, or were, coming to it. */
import { waiting } from "../../api/outbox";
import type { Trip } from "../../api/types";
import { useView } from "../../api/views";

export interface UnitAsk {
  id: string;
  unit: string;
  /** What the header says. */
  words: string;
  /** It differs whenever there is something new to hear. */
  news: string;
  /** It is no longer coming. */
  gone?: true;
  /** A departure that was voided has none. */
  trip?: Trip;
}

/** Undefined until the trips have come. */
export function useUnitAsks(incident: string, hospital: string): UnitAsk[] | undefined {
  const view = useView("trips", { incident, hospital });
  if (!view) return undefined;
  const answered = [...waiting("acknowledge-inbound"), ...waiting("record-arrival")].map(({ trip }) => trip);
  const withdrawn = view.withdrawn.map(
    ({ trip: id, unit, at }): UnitAsk => ({
      id,
      unit,
      words: `${unit} is not coming`,
      news: `${id} ${at}`,
      gone: true,
    }),
  );
  return [...withdrawn, ...view.items.flatMap((trip) => askOf(trip, hospital) ?? [])].filter(
    ({ id }) => !answered.includes(id),
  );
}

function askOf(trip: Trip, hospital: string): UnitAsk | undefined {
  const { id, unit, changed_from: changed } = trip;
  const load = changed && trip.patients.map(({ category, needs }) => [category, needs]);
  const about = { id, unit, trip, news: `${id} ${trip.diverted_from.length} ${load}` };
  if (trip.hospital !== hospital) {
    const unheard = trip.diverted_from.some((from) => from.hospital === hospital && !from.acknowledged);
    return unheard ? { ...about, words: `${unit} was redirected`, gone: true } : undefined;
  }
  if (trip.state !== "en-route" || !trip.offers.includes("acknowledge-inbound")) return undefined;
  return { ...about, words: changed ? `${unit}'s load has changed` : `${unit} is on its way` };
}
