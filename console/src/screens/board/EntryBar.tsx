import { useLayoutEffect, useState } from "preact/hooks";
import type { Answer, Call, Capacity, Region, Trip } from "../../api/types";
import { useView } from "../../api/views";
import { openDialog } from "../../design/Dialog";
import { Search } from "../../design/Search";
import { inWords } from "../../design/Triage";
import { openDeclaration, openUpdate } from "../../features/incidents/Declare";
import { Timeline } from "../../features/timeline/Timeline";
import { departureOffer, tripOffers } from "../../features/trips/offers";
import { further, isCommand } from "../../forms/commands";
import { commandOffer, type Offer } from "../../forms/offers";
import { namesFrom } from "../../incident/hospitals";
import { openClosing } from "./Closing";
import { hospitalOffers } from "./hospitalOffers";
import { type Listed, matching } from "./matching";
import { useLogged, useReopenings } from "./past";

const FIELD = "heard";

interface Props {
  incident: Answer<"incident">;
  /** What the procedures under way offer. */
  offers: string[];
  calls: Call[];
  hospitals: Capacity[];
  trips: Trip[];
}

/** Whatever is heard on the radio is entered from here: a few letters of who said it and of what, then Enter. */
export function EntryBar(props: Props) {
  const [typed, setTyped] = useState("");
  const members = useView("region", {})?.region.hospitals ?? [];
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      if (event.key === "Escape") setTyped("");
      if (event.key.toLowerCase() !== "k" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      document.getElementById(FIELD)?.focus();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);

  const reopenings = useReopenings(props.incident.id, typed);
  const current = typed.trim() ? matching([...everyOffer(props, members), ...reopenings], typed) : [];
  // The log answers later, and so comes last: what Enter would take does not change.
  const listed = [...current, ...useLogged(props.incident.id, typed)];
  const keys = listed.map(({ id, offer }) => `${id} ${offer.command}`);
  const found = listed
    .filter((_, index) => keys.indexOf(keys[index] ?? "") === index)
    .map(({ id, offer, detail }) => ({
      key: `${id} ${offer.command}`,
      choose: () => {
        setTyped("");
        offer.open();
      },
      content: (
        <>
          <span>
            {offer.subject || "This incident"}
            {detail && <small>{detail}</small>}
          </span>{" "}
          <b class="ticking">{offer.words}</b>
        </>
      ),
    }));
  return (
    <div class="field entry-bar">
      <label for={FIELD}>
        Heard on the radio or telephone <kbd>Ctrl K</kbd>
      </label>
      <Search
        floating
        input={{ id: FIELD, value: typed, placeholder: "Type a hospital, a unit, or “departed”", spellcheck: false }}
        found={found}
        onType={setTyped}
      />
    </div>
  );
}

function everyOffer(
  { incident, offers, calls, hospitals, trips }: Props,
  members: Region["hospitals"],
): Listed<Offer>[] {
  const silent = new Set(calls.filter(({ state }) => state !== "acknowledged").map(({ hospital }) => hospital));
  const units = trips.map(({ unit }) => unit.toLowerCase());
  const repeated = new Set(units.filter((unit, index) => units.indexOf(unit) !== index));
  const name = namesFrom(hospitals);
  const apart = ({ unit, counts, hospital }: Trip) =>
    repeated.has(unit.toLowerCase()) ? `${inWords(counts)} to ${name(hospital)}` : undefined;
  const find = () => openDialog("Find an entry", <Timeline incident={incident.id} />, { wide: true });
  const inCharge: Offer[] = [
    { command: "update-incident", subject: "", words: "Update the size-up", open: () => openUpdate(incident) },
    { command: "close-incident", subject: "", words: "Close incident", open: () => openClosing(incident) },
  ];
  const general: Offer[] = [
    departureOffer(incident.id),
    ...(incident.neighbour || incident.status === "closed" ? [] : inCharge),
    { command: "void-entry", subject: "", words: "Find an entry to void, restore or correct", open: find },
    { command: "declare-incident", subject: "Another incident", words: "Declare", open: openDeclaration },
  ];
  for (const command of [...further({ incident }), ...[...offers, ...incident.remedies].filter(isCommand)]) {
    const listed = general.some((offer) => offer.command === command) || command === "report-capacity";
    if (!listed && !incident.hospital_offers.includes(command))
      general.push(commandOffer(command, { incident: incident.id }));
  }
  return [
    ...general.map((offer) => ({ id: "", names: [], offer })),
    ...hospitals.flatMap((row) =>
      hospitalOffers(incident.id, row, !silent.has(row.hospital), incident.hospital_offers).map((offer) => ({
        id: row.hospital,
        names: [row.hospital, members.find(({ id }) => id === row.hospital)?.radio_id ?? ""],
        offer,
      })),
    ),
    ...trips.flatMap((trip) =>
      tripOffers(incident.id, trip).map((offer) => ({ id: trip.id, names: [trip.unit], offer, detail: apart(trip) })),
    ),
  ];
}
