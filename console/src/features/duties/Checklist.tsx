import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Done } from "../../design/Grid";
import { Empty } from "../../design/Panel";
import { enter } from "../../forms/CommandForm";
import { Generated } from "../../forms/Generated";
import type { Given, InIncident } from "../../slots/feature";

const useDuties = (incident: string) => useView("duties", { incident });

export function DutiesDue({ incident }: InIncident) {
  const due = useDuties(incident.id)?.items.filter(({ state }) => state === "due").length;
  return due ? <Badge tone="warning">{due} due</Badge> : null;
}

export function Checklist({ incident }: { incident: string }) {
  const view = useDuties(incident);
  if (!view) return <Empty>Waiting for the center…</Empty>;
  return (
    <ul class="list boxed">
      {view.items.map(({ duty, name, state, at, by, phone }) => (
        <li key={duty} class="row">
          <span class="grow">
            {state === "due" ? <b>{name}</b> : name}
            <small>{{ idle: "Not called for yet", due: phone, done: by, "not-needed": by }[state]}</small>
          </span>
          {state === "done" && (at ? <Done at={at} /> : <Badge tone="good">Done</Badge>)}
          {state === "not-needed" && <Badge>Not needed</Badge>}
          {state === "due" && view.offers.includes("record-duty") && (
            <>
              <Button
                kind="plain"
                label={`Not needed: ${name}`}
                onClick={() => enter("record-duty", { incident, duty, needed: false }, `Not needed: ${name}`)}
              >
                Not needed
              </Button>
              <Button
                icon="check"
                label={`Done: ${name}`}
                onClick={() => enter("record-duty", { incident, duty }, `Done: ${name}`)}
              >
                Done
              </Button>
            </>
          )}
          {state === "idle" && view.offers.includes("request-support") && (
            <Button
              kind="plain"
              label={`Call for it: ${name}`}
              onClick={() => enter("request-support", { incident, duty }, `To do: ${name}`)}
            >
              Call for it
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}

export function SupportForm({ given }: { given: Given }) {
  const duties = useView("region", {})?.region.duties ?? [];
  return (
    <Generated
      command="request-support"
      given={given}
      labels={{ duty: "What is needed" }}
      options={{ duty: duties.map(({ id, name }) => [id, name]) }}
    />
  );
}
