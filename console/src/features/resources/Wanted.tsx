import { waiting } from "../../api/outbox";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { More } from "../../design/Panel";
import { counted } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { isCommand, openCommand } from "../../forms/commands";
import { wordsOf } from "../../slots/feature";
import type { Request, View } from "./words";

type Offer = Request["choices"][number];

const commandFor = ({ what }: Request) => (what === "trailer" ? "dispatch-trailer" : "order-task-force");

/** Whether this account can fill it now, and has not just done so. */
export const isToFill = (view: View, request: Request): boolean =>
  request.choices.length > 0 &&
  view.offers.includes(commandFor(request)) &&
  waiting(commandFor(request)).filter((fields) => fields.request === request.id).length < request.unfilled;

/** It names what was on the button, so that a tap never sends something else. */
export function fill({ incident }: View, request: Request, { id, name }: Pick<Offer, "id" | "name">) {
  const about = { incident, request: request.id };
  return request.what === "trailer"
    ? enter("dispatch-trailer", { ...about, trailer: id }, `${name} dispatched`)
    : enter("order-task-force", { ...about, task_force: id }, `${name} ordered`);
}

const away = ({ travel_minutes: minutes }: Offer) =>
  minutes === null ? "" : `${Math.max(1, Math.round(minutes))} min away`;

/** A request that is not filled yet. */
export function Wanted({ view, request }: { view: View; request: Request }) {
  const { what, unfilled, count } = request;
  const sent = waiting(commandFor(request)).map((fields) => Object.values(fields));
  const [closest, ...others] = request.choices.filter(({ id }) => !sent.some((values) => values.includes(id)));
  const matter = !request.choices.length && view.attention.find(({ id }) => id === request.id);
  const remedy = matter && isCommand(matter.command) && matter.command;
  const verb = what === "trailer" ? "Dispatch" : "Order";
  return (
    <div class="wanted stack">
      <div class="row">
        <h3 class="grow">{counted(unfilled, unfilled < count ? `more ${what}` : what)} wanted</h3>
        <Badge tone="warning" icon="clock">
          Asked <Age of={request.at} />
        </Badge>
      </div>
      <Particulars request={request} />
      {matter && <b>{matter.text}</b>}
      {remedy && <Button onClick={() => openCommand(remedy, { incident: view.incident })}>{wordsOf(remedy)}</Button>}
      {closest && isToFill(view, request) && (
        <div class="stack tight">
          <Button kind="primary" large onClick={() => fill(view, request, closest)}>
            <span>
              {verb} {closest.name}
              <small>{["Closest", away(closest)].filter(Boolean).join(", ")}</small>
            </span>
          </Button>
          {others.length > 0 && (
            <More title="Or one that is farther">
              <ul class="list boxed">
                {others.map((offer) => (
                  <li key={offer.id} class="row">
                    <span class="grow">
                      <b>{offer.name}</b>
                      <small>{away(offer)}</small>
                    </span>
                    <Button label={`${verb} ${offer.name}`} onClick={() => fill(view, request, offer)}>
                      {verb}
                    </Button>
                  </li>
                ))}
              </ul>
            </More>
          )}
        </div>
      )}
    </div>
  );
}

/** What a host is told. */
export function Particulars({ request }: { request: Request }) {
  const { agency, through } = request;
  const facts = Object.entries({
    "Respond to": request.respond_to,
    Channel: request.channel,
    "Asked by": through ? `${agency}, through ${through}` : agency,
    Beware: request.information,
  }).filter(([, fact]) => fact);
  return (
    <dl class="particulars">
      {facts.map(([name, fact]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{fact}</dd>
        </div>
      ))}
    </dl>
  );
}
