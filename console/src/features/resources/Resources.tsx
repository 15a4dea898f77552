import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Empty, Panel } from "../../design/Panel";
import { openCommand } from "../../forms/commands";
import { type Given, wordsOf } from "../../slots/feature";
import { Deployed } from "./Deployed";
import { Wanted } from "./Wanted";
import type { View } from "./words";

const BEGINNINGS = ["request-trailer", "request-task-force", "stand-by-trailer"] as const;

export function Resources({ incident }: { incident: { id: string } }) {
  const view = useView("resources", { incident: incident.id });
  return (
    <Panel title="Trailers and task forces" flush>
      {view && <Sending view={view} />}
    </Panel>
  );
}

export function ResourcesInDialog({ given }: { given: Given }) {
  const view = useView("resources", { incident: given.incident });
  return <div class="boxed">{view ? <Sending view={view} /> : <Empty>Waiting for the center…</Empty>}</div>;
}

/** What is wanted, what was sent, and how to ask for more. */
export function Sending({ view }: { view: View }) {
  const wanted = view.requests.filter(({ unfilled }) => unfilled && view.open);
  const beginnings = BEGINNINGS.filter((command) => view.offers.includes(command));
  return (
    <div class="sending">
      {wanted.map((request) => (
        <Wanted key={request.id} view={view} request={request} />
      ))}
      {view.items.length > 0 && (
        <ul class="list">
          {view.items.map((row) => (
            <Deployed key={`${row.family} ${row.id}`} view={view} row={row} />
          ))}
        </ul>
      )}
      {!wanted.length && !view.items.length && <Empty>Nothing has been asked for yet.</Empty>}
      {beginnings.length > 0 && (
        <div class="row beginnings">
          {beginnings.map((command) => (
            <Button key={command} kind="plain" onClick={() => openCommand(command, { incident: view.incident })}>
              {wordsOf(command)}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
