import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { newKey } from "../../api/intention";
import type { Answer } from "../../api/types";
import { renewViews, useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Form } from "../../design/Form";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { toast } from "../../design/Toast";
import { local } from "../../design/time";
import { counted } from "../../design/words";
import { ModeBadge } from "../../incident/Mode";
import { Paging } from "./Paging";

type Row = Answer<"retention">["items"][number];

const day = (at: string) => local(at).slice(0, 10);

export function Retention() {
  const [before, setBefore] = useState<number>();
  const view = useView("retention", { before });
  const kept = view && `Kept for ${counted(view.retention_days, "day")} after a closed incident's last entry`;
  return (
    <>
      {view?.incomplete && <Notice tone="warning">The database is down, so only the open incidents are listed.</Notice>}
      <Panel title="Patients' identities" note={kept} flush>
        {view?.items.length === 0 && <Empty>There has been no incident.</Empty>}
        <ul class="list">
          {view?.items.map((row) => (
            <li key={row.id} class="row">
              <ModeBadge mode={row.mode} />
              <span class="grow">
                <b>{row.place}</b>
                <small>
                  Declared {day(row.declared_at)}
                  {row.purge_at && `, ${row.last_purged_at ? "later entries " : ""}to be purged ${day(row.purge_at)}`}
                </small>
              </span>
              {row.status === "open" && <Badge>Open</Badge>}
              {row.last_purged_at && (
                <Badge tone="good" icon="check">
                  Purged {day(row.last_purged_at)}
                </Badge>
              )}
              {row.purge_at && (
                <Button label={`Purge now: ${row.place}`} onClick={() => openDialog("Purge", <Purge of={row} />)}>
                  Purge now
                </Button>
              )}
            </li>
          ))}
        </ul>
      </Panel>
      <Paging next={view?.next} before={before} onTurn={setBefore} />
    </>
  );
}

/** It does not go through the outbox: nothing so final should happen later, unwatched. */
function Purge({ of }: { of: Row }) {
  const purge = async () => {
    await ask("purge-identities", { incident: of.id }, { key: newKey() });
    closeDialog();
    toast("Purged");
    await renewViews();
  };
  return (
    <Form action="Purge for good" danger onSubmit={purge}>
      <p>
        <ModeBadge mode={of.mode} /> <b>{of.place}</b>, {day(of.declared_at)}
      </p>
      <p>
        Its names, descriptions, diagnoses, inquiries and radio recordings are deleted at every center. Counts, aliases
        and the timeline stay. This cannot be undone, so save any form that needs the names first.
      </p>
      <p>Backups and files that were already made still hold the names.</p>
    </Form>
  );
}
