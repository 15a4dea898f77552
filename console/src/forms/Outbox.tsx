import { useState } from "preact/hooks";
import type { Entry } from "../api/device";
import { discard, outbox, retry } from "../api/outbox";
import { Badge } from "../design/Badge";
import { Button } from "../design/Button";
import { Time } from "../design/Clock";
import { openDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { Form, ProblemNotice } from "../design/Form";
import { Notice } from "../design/Notice";
import { Empty } from "../design/Panel";
import { IncidentName } from "../incident/Name";
import { Amend, mayAmend } from "./Amend";

export const openOutbox = () => openDialog("Outbox", <Outbox />, { unmarked: true });

export function Outbox() {
  if (!outbox.value.length) return <Empty>Nothing is waiting.</Empty>;
  return (
    <>
      <p class="quiet">These are kept on this device. They go by themselves, in order, with the times shown.</p>
      <ol class="list boxed">
        {outbox.value.map((entry) => (
          <li key={entry.key} class="stack tight">
            <div class="row">
              <Time at={entry.fields.at} />
              <Badge tone={entry.refusal ? "danger" : "warning"}>{entry.refusal ? "Refused" : "Waiting"}</Badge>
              <IncidentName id={entry.fields.incident} />
            </div>
            <b>{entry.summary}</b>
            <Refusal entry={entry} />
            <Remedies entry={entry} />
          </li>
        ))}
      </ol>
    </>
  );
}

function Refusal({ entry: { refusal } }: { entry: Entry }) {
  if (!refusal) return null;
  if (!refusal.faults?.some(({ field }) => field === "Idempotency-Key")) return <ProblemNotice problem={refusal} />;
  return (
    <Notice tone="danger">
      The center already had this entry before it was corrected. Discard this copy, then correct the entry on the screen
      or void it in the log.
    </Notice>
  );
}

function Remedies({ entry }: { entry: Entry }) {
  const [step, setStep] = useState<"amending" | "discarding">();
  const needsReason = entry.refusal?.needs_reason;
  const back = () => setStep(undefined);
  if (step) {
    return (
      <>
        {step === "amending" ? (
          <Amend entry={entry} onDone={back} />
        ) : (
          <Form action="Discard it" danger onSubmit={() => discard(entry.key)}>
            <p>
              It cannot be brought back.{" "}
              {!entry.refusal &&
                "If it reached the center just before the signal went, it will be in the log. Void it there."}
            </p>
          </Form>
        )}
        <Button kind="plain" onClick={back}>
          Leave it as it is
        </Button>
      </>
    );
  }
  return (
    <>
      {entry.refusal && (
        <Form
          action="Send again"
          onSubmit={(filled) => retry(entry, needsReason ? { reason: filled.text("reason") } : {})}
        >
          {needsReason && <Field label="Reason" name="reason" required maxLength={2000} />}
        </Form>
      )}
      <div class="pair offers">
        {mayAmend(entry) && <Button onClick={() => setStep("amending")}>Correct this entry</Button>}
        <Button onClick={() => setStep("discarding")}>Discard this entry</Button>
      </div>
    </>
  );
}
