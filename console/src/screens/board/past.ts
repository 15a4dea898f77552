/** What the keyboard entry finds that is no longer on the board: old entries, and incidents that have closed. */
import type { CommandName } from "../../api/types";
import { useView } from "../../api/views";
import { local, timeOfDay } from "../../design/time";
import { logOffers } from "../../features/timeline/offers";
import { commandOffer, type Offer } from "../../forms/offers";
import { usePaused } from "../../incident/log";
import { aboutTheLog, type Listed } from "./matching";

const LOOK_BACK = 100;
const MOST_ENTRIES = 6;
const MOST_CLOSED = 5;

/** Newest first. An entry that has no form to correct it is offered its void, to be entered again. */
export function useLogged(incident: string, typed: string): Listed<Offer>[] {
  const wanted = aboutTheLog(typed);
  const text = usePaused(wanted?.text);
  const asked = wanted && text === wanted.text ? { incident, text: text || undefined, last: LOOK_BACK } : undefined;
  const lines = useView("timeline", asked)?.items ?? [];
  const offered = (command?: CommandName) =>
    [...lines].reverse().flatMap((line) => {
      const offer = logOffers(incident, line).find((each) => each.command === command);
      // Under its trip's id, it is known to be the same as what the board already offers.
      const isOfTheTrip = command === "correct-trip" || line.type === "unit.departed";
      const [id, subject] = [(isOfTheTrip && line.trip) || line.id, `${timeOfDay(line.at)} ${line.text}`];
      return offer ? [{ id, names: [], offer: { ...offer, subject } }] : [];
    });
  const found = offered(wanted?.command);
  return (found.length || wanted?.command !== "correct-trip" ? found : offered("void-entry")).slice(0, MOST_ENTRIES);
}

export function useReopenings(shown: string, typed: string): Listed<Offer>[] {
  const closed = useView("incidents", /\breo/i.test(typed) ? { status: "closed", limit: MOST_CLOSED } : undefined);
  return (closed?.items ?? [])
    .filter(({ id, merged_into, neighbour }) => id !== shown && !merged_into && !neighbour)
    .map(({ id, mode, location, closed_at }) => {
      const subject = `${location.text} (${mode}, closed ${local(closed_at ?? 0).slice(5, 16)})`;
      return { id, names: [], offer: { ...commandOffer("reopen-incident", { incident: id }), subject } };
    });
}
