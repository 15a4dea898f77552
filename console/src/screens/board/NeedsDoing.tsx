import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import type { Attention, Capacity, CommandName, Incident, Trip } from "../../api/types";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { watchForDialog } from "../../design/Dialog";
import { Empty, Panel } from "../../design/Panel";
import { openUpdate } from "../../entries/Declare";
import { departureOffer, hospitalOffers, tripOffers } from "../../entries/offers";
import { isCommand, openCommand } from "../../procedures/commands";
import { wordsOf } from "../../procedures/topic";
import { useChime } from "../../shell/sound";
import { openClosing } from "./Closing";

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
                <Button kind={item === items[0] ? "primary" : undefined} onClick={() => settle(item, props)}>
                  {remedy}
                </Button>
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

/** A telephone number that is split over two lines is misdialled. */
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

async function settle(item: Attention, { incident, hospitals, trips }: Props): Promise<void> {
  if (item.command === "update-incident") return openUpdate(incident);
  if (item.command === "close-incident") return openClosing(incident);
  const named = ({ id }: Trip) => id === item.trip;
  const row = hospitals.find(({ hospital }) => hospital === item.hospital);
  const isStillWanted = watchForDialog();
  // The board holds only the trips that are en route.
  const trip = item.trip && (trips.find(named) ?? (await ask("trips", { incident: incident.id })).items.find(named));
  if (!isStillWanted()) return;
  if (isCommand(item.command) && !REMEDIES[item.command]) {
    const given = { incident: incident.id, hospital: item.hospital ?? undefined, trip: item.trip ?? undefined };
    return openCommand(item.command, { ...given, matter: item.id }, trip ? trip.unit : row?.name);
  }
  const offers = [
    ...(trip ? tripOffers(incident.id, trip, item.hospital ?? undefined) : []),
    ...(row ? hospitalOffers(incident.id, row, false) : []),
    departureOffer(incident.id),
  ];
  (offers.find(({ command }) => command === item.command) ?? { open: () => openClosing(incident) }).open();
}
