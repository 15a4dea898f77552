import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import type { Attention, Capacity, CommandName, Incident, Trip } from "../../api/types";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { watchForDialog } from "../../design/Dialog";
import { Empty, Panel } from "../../design/Panel";
import { useChime } from "../../design/sound";
import { openUpdate } from "../../features/incidents/Declare";
import { departureOffer, tripOffers } from "../../features/trips/offers";
import { isCommand, openCommand } from "../../forms/commands";
import { controlOf, type Given, wordsOf } from "../../slots/feature";
import { openClosing } from "./Closing";
import { hospitalOffers } from "./hospitalOffers";

const URGENCIES = {
  now: { rank: 0, tone: "danger", words: "Urgent" },
  soon: { rank: 1, tone: "warning", words: "Soon" },
  note: { rank: 2, tone: "neutral", words: "Note" },
};

const REMEDIES: Partial<Record<CommandName, string>> = {
  "acknowledge-alert": "Answered",
  "acknowledge-inbound": "Told them",
  "report-capacity": "Enter counts",
  "report-totals": "Enter totals",
  "report-walk-ins": "Enter walk-ins",
  "record-departure": "Send a unit",
  "record-arrival": "Arrived",
  "redirect-unit": "Redirect",
  "correct-trip": "Correct",
  "reopen-hospital": "Reopen",
  "update-incident": "Update",
  "close-incident": "Close",
  "merge-incidents": "Merge",
  "void-entry": "Void",
};

const FIRST = 20;

interface Props {
  incident: Incident;
  items: Attention[];
  /** Every view has answered, so an empty list really means that there is nothing to do. */
  complete: boolean;
  hospitals: Capacity[];
  trips: Trip[];
}

export function NeedsDoing(props: Props) {
  const [all, setAll] = useState(false);
  const items = [...new Map(props.items.map((item) => [item.id, item])).values()].sort(
    (a, b) => URGENCIES[a.urgency].rank - URGENCIES[b.urgency].rank || sinceMs(a) - sinceMs(b),
  );
  useChime(items.filter(({ urgency }) => urgency === "now").map(({ id }) => `${props.incident.id} ${id}`));
  return (
    <Panel title="Needs doing now" note={items.length || ""} flush class="board-attention">
      {!items.length && props.complete && <Empty>Nothing is waiting for you.</Empty>}
      <ol class="list">
        {(all ? items : items.slice(0, FIRST)).map((item) => {
          const { tone, words } = URGENCIES[item.urgency];
          const remedy = isCommand(item.command) && (REMEDIES[item.command] ?? wordsOf(item.command));
          const { Otherwise } = isCommand(item.command) ? controlOf(item.command) : {};
          return (
            <li key={item.id} class={`matter tone-${tone}`}>
              <p>{unbroken(item.text)}</p>
              <small>
                <b>{words}</b>
                {item.since && (
                  <>
                    {" "}
                    · <Age of={item.since} />
                  </>
                )}
              </small>
              {remedy && (
                <span class="remedies">
                  <Button kind={item === items[0] ? "primary" : undefined} onClick={() => settle(item, props)}>
                    {remedy}
                  </Button>
                  {Otherwise && <Otherwise given={givenBy(item, props.incident)} />}
                </span>
              )}
            </li>
          );
        })}
      </ol>
      {!all && items.length > FIRST && (
        <Button kind="plain" onClick={() => setAll(true)}>
          Show all {items.length}
        </Button>
      )}
    </Panel>
  );
}

/** A telephone number that is split over two lines is misdialed. */
function unbroken(text: string) {
  return text.split(/(\d+(?:-\d+)+)/).map((part, index) =>
    index % 2 ? (
      <span key={part} class="ticking">
        {part}
      </span>
    ) : (
      part
    ),
  );
}

const sinceMs = ({ since }: Attention) => (since ? Date.parse(since) : 0);

const givenBy = ({ id, text, hospital, trip, fields }: Attention, incident: Incident): Given => ({
  incident: incident.id,
  hospital: hospital ?? undefined,
  trip: trip ?? undefined,
  ...fields,
  matter: id,
  because: text,
});

async function settle(item: Attention, { incident, hospitals, trips }: Props): Promise<void> {
  const { command } = item;
  if (!isCommand(command)) return;
  if (command === "update-incident") return openUpdate(incident);
  if (command === "close-incident") return openClosing(incident);
  const given = givenBy(item, incident);
  const named = ({ id }: Trip) => id === item.trip;
  const row = hospitals.find(({ hospital }) => hospital === item.hospital);
  const isStillWanted = watchForDialog();
  // The board holds only the trips that are en route.
  const trip = item.trip && (trips.find(named) ?? (await ask("trips", { incident: incident.id })).items.find(named));
  if (!isStillWanted()) return;
  const offers = [
    ...(trip ? tripOffers(incident.id, trip, given.hospital) : []),
    ...(row ? hospitalOffers(incident.id, row, false) : []),
    departureOffer(incident.id),
  ];
  // An offer knows only its row, so a matter that gives fields of its own opens the command's form with them.
  const offer =
    REMEDIES[command] && !Object.keys(item.fields).length && offers.find((each) => each.command === command);
  if (offer) offer.open();
  else openCommand(command, given, trip ? trip.unit : row?.name);
}
