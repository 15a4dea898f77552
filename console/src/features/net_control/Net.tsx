import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Done } from "../../design/Grid";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { optionsOf } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { Actions, openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Given, InIncident } from "../../slots/feature";

const DESKS = { dispatch: "Dispatch", "net-control": "Net Control" };
const DECIDERS = { scene: "The scene", "net-control": "Net Control" };

export function Net({ incident: { id: incident } }: InIncident) {
  const view = useView("net", { incident });
  if (!view) return null;
  const next = view.offers.includes("record-closing-step") && view.items.find(({ at }) => !at);
  const steps = (
    <ol class="list">
      {view.items.map((row) => (
        <li key={row.step} class="row">
          <span class="grow">
            {row.text}
            {row.by && <small>{row.by}</small>}
          </span>
          {row.at && <Done at={row.at} />}
          {row === next && (
            <Button
              label={`Done: ${row.text}`}
              onClick={() => enter("record-closing-step", { incident, step: row.step }, row.text)}
            >
              Done
            </Button>
          )}
        </li>
      ))}
    </ol>
  );
  return (
    <Panel title="The net" flush>
      <dl class="figures padded">
        <div>
          <dt>Held by</dt>
          <dd>
            <b>{DESKS[view.desk]}</b> {view.operator}
          </dd>
        </div>
        {view.offered_to && (
          <div>
            <dt>Offered to</dt>
            <dd>
              <b>{DESKS[view.offered_to]}</b>
            </dd>
          </div>
        )}
        <div>
          <dt>Destinations chosen by</dt>
          <dd>
            <b>{DECIDERS[view.decider]}</b>
          </dd>
        </div>
      </dl>
      {view.items.some(({ at }) => at) && steps}
      <Actions
        incident={incident}
        offers={view.offers}
        except={view.items.some(({ at }) => at) ? ["record-closing-step"] : []}
        primary="take-net"
      />
    </Panel>
  );
}

/** It leads the board during a hand-over and while closing, and is otherwise further down. */
export const netWhen = (pressing: boolean) =>
  function Placed({ incident }: InIncident) {
    const view = useView("net", { incident: incident.id });
    return Boolean(view?.offered_to || view?.items.some(({ at }) => at)) === pressing ? (
      <Net incident={incident} />
    ) : null;
  };

export function AskFirst({ incident }: InIncident) {
  if (useView("net", { incident: incident.id })?.decider !== "net-control" || incident.status !== "open") return null;
  const ask = (
    <Button kind="primary" onClick={() => openCommand("propose-destination", { incident: incident.id })}>
      Ask for a destination
    </Button>
  );
  return <Notice action={ask}>Net Control is choosing destinations.</Notice>;
}

/** Each of these forms begins on the likely answer. */
export const netForm = (command: "hand-over-net" | "set-decider" | "record-closing-step") =>
  function Form({ given }: { given: Given }) {
    const view = useView("net", { incident: given.incident });
    if (!view) return <Empty>Waiting for the center…</Empty>;
    return (
      <Generated
        command={command}
        given={given}
        action="Record it"
        labels={{ decider: "Destinations are chosen by", to: "Offer it to" }}
        options={{
          to: optionsOf(DESKS),
          decider: optionsOf(DECIDERS),
          step: view.items.map(({ step, text }) => [step, text]),
        }}
        first={{
          to: view.desk === "dispatch" ? "net-control" : "dispatch",
          decider: view.decider === "scene" ? "net-control" : "scene",
          step: view.items.find(({ at }) => !at)?.step,
        }}
      />
    );
  };
