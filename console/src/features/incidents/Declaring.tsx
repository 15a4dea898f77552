/** Where a person waits whose declaration has not reached a center, so that nothing is entered on the last incident. */
import { useLayoutEffect, useRef } from "preact/hooks";
import { declared, outbox, readOutbox } from "../../api/outbox";
import { DECLARING, go, settle } from "../../api/route";
import type { LogEvent } from "../../api/types";
import { Button } from "../../design/Button";
import { closeDialog } from "../../design/Dialog";
import { Notice } from "../../design/Notice";
import { Outbox } from "../../forms/Outbox";

/** The `onDone` of a form that declares an incident. */
export function turnToDeclared(event?: LogEvent): void {
  closeDialog();
  if (event) go("incidents", event.subject);
  else go(DECLARING);
}

export function Declaring() {
  const entry = outbox.value.findLast(({ command }) => command === "declare-incident");
  const awaited = useRef<string>(undefined);
  awaited.current = entry?.key ?? awaited.current;
  const incident = declared.value[awaited.current ?? ""];
  useLayoutEffect(() => {
    let shown = true;
    if (incident) settle("incidents", incident);
    // After a reload the outbox has yet to be read.
    else if (!entry) readOutbox().then(() => shown && !awaited.current && settle());
    return () => {
      shown = false;
    };
  }, [incident, entry]);
  return (
    <div class="page narrow stack">
      <h1>The new incident has not reached the center</h1>
      <Notice tone="danger">
        <b>No hospital has been alerted.</b> Use the radio.{" "}
        {entry && !entry.refusal && "This screen turns to the incident as soon as the center has it."}
      </Notice>
      <Outbox />
      <Button onClick={() => go()}>Leave this screen</Button>
    </div>
  );
}
