import { useState } from "preact/hooks";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Due } from "../../design/Clock";
import { Cell, Done, Grid } from "../../design/Grid";
import { Icon } from "../../design/Icon";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { Counts, inWords, total } from "../../design/Triage";
import { enter } from "../../forms/CommandForm";
import { Actions, openCommand } from "../../forms/commands";
import type { InIncident } from "../../slots/feature";

type View = Answer<"base">;

const NEXT = [undefined, undefined, "plan-transport", "review-transports"];
/** How many hospitals are listed beyond those already polled. */
const AHEAD = 3;

export function Steps({ incident: { id: incident } }: InIncident) {
  const view = useView("base", { incident });
  const [all, setAll] = useState(false);
  if (!view) return null;
  const planned = view.items.some((row) => row.planned);
  const unpolled = view.items.filter((row) => !row.reported && !row.planned);
  const ahead = view.enough || planned ? [] : unpolled.slice(0, AHEAD);
  const rows = view.items.filter((row) => all || !unpolled.includes(row) || ahead.includes(row));
  const untold = view.items.filter((row) => row.planned && !row.told_at).length;
  const steps = {
    "Poll the hospitals": (
      <>
        Room for {total(view.room)}
        {view.patients !== null && ` of ${view.patients}`}
        {view.immediate !== null && `; ${view.room.red} of ${view.immediate} immediate`}
      </>
    ),
    "Plan, and tell each hospital": planned
      ? untold
        ? `${untold} still to tell`
        : "All told"
      : view.call_back_at && (
          <>
            Call-back due <Due at={view.call_back_at} />
          </>
        ),
    "Final review": view.nurse ? `${view.nurse}, with ${view.physician}` : "Every patient, with the scene",
  };
  const toggle = unpolled.length > ahead.length && (
    <Button kind="plain" onClick={() => setAll(!all)}>
      {all ? "Fewer" : `All ${view.items.length}`}
    </Button>
  );
  return (
    <Panel title="Base hospital" note="Nearest first" actions={toggle} flush class="whole">
      <ol class="steps">
        {Object.entries(steps).map(([title, state], index) => {
          const [current, done] = [view.step === index + 1, view.step > index + 1];
          return (
            <li key={title} aria-current={current ? "step" : undefined}>
              <span class={`step-number tone-${done ? "good" : current ? "info" : "neutral"}`}>
                {done ? <Icon name="check" /> : index + 1}
              </span>
              <span class="grow">
                <b>{title}</b>
                <small>{state}</small>
              </span>
            </li>
          );
        })}
      </ol>
      {view.enough && !planned && (
        <div class="padded">
          <Notice tone="good">
            <b>That is enough.</b> No more hospitals need be polled.
          </Notice>
        </div>
      )}
      <Grid columns={["Hospital", "Can take", "Planned", "Told", "Sent"]}>
        {rows.map((row) => (
          <Line key={row.hospital} incident={incident} row={row} offers={view.offers} next={row === ahead[0]} />
        ))}
      </Grid>
      <Actions
        incident={incident}
        offers={view.offers}
        except={["report-capacity", "decline-patients", "confirm-count", "close-incident"]}
        primary={untold ? undefined : NEXT[view.step]}
      />
    </Panel>
  );
}

interface LineProps {
  incident: string;
  row: View["items"][number];
  offers: string[];
  next: boolean;
}

function Line({ incident, row, offers, next }: LineProps) {
  const { hospital, name, travel_minutes: minutes } = row;
  const about = { incident, hospital };
  return (
    <tr class={next ? "next" : undefined}>
      <th scope="row">
        {name}
        <small>
          {minutes !== null && `${Math.max(1, Math.round(minutes))} min away · `}
          <span class="ticking">{row.phone}</span>
        </small>
      </th>
      <Cell label="Can take">
        {row.room && row.reported ? (
          <>
            <Counts of={row.room} none="Nobody" />{" "}
            <small>
              {[inWords(row.room) !== inWords(row.reported) && `It offered ${inWords(row.reported)}.`, row.note]
                .filter(Boolean)
                .join(" ")}
            </small>
          </>
        ) : (
          offers.includes("report-capacity") && (
            <>
              <Button
                kind={next ? "primary" : undefined}
                label={`Counts: ${name}`}
                onClick={() => openCommand("report-capacity", about, name)}
              >
                Counts
              </Button>
              <Button label={`Cannot: ${name}`} onClick={() => openCommand("decline-patients", about, name)}>
                Cannot
              </Button>
            </>
          )
        )}
      </Cell>
      <Cell label="Planned">{row.planned && (total(row.planned) ? <Counts of={row.planned} /> : <b>Nobody</b>)}</Cell>
      <Cell label="Told">
        {row.told_at ? (
          <Done at={row.told_at} />
        ) : (
          row.planned &&
          offers.includes("confirm-count") && (
            <Button
              kind="primary"
              label={`Told them: ${name}`}
              onClick={() => enter("confirm-count", about, `${name} knows its count`)}
            >
              Told them
            </Button>
          )
        )}
      </Cell>
      <Cell label="Sent">
        <Counts of={row.sent} none="–" />
      </Cell>
    </tr>
  );
}
