import type { Entry } from "../api/device";
import { discard, outbox, retry } from "../api/outbox";
import { Badge } from "../design/Badge";
import { Button } from "../design/Button";
import { Time } from "../design/Clock";
import { Field } from "../design/Field";
import { Form, ProblemNotice } from "../design/Form";
import { Empty } from "../design/Panel";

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
            </div>
            <b>{entry.summary}</b>
            <Refusal entry={entry} />
          </li>
        ))}
      </ol>
    </>
  );
}

function Refusal({ entry }: { entry: Entry }) {
  if (!entry.refusal) return null;
  const { needs_reason } = entry.refusal;
  return (
    <>
      <ProblemNotice problem={entry.refusal} />
      <Form
        action="Send again"
        onSubmit={(filled) => retry(entry, needs_reason ? { reason: filled.text("reason") } : {})}
      >
        {needs_reason && <Field label="Reason" name="reason" required maxLength={2000} />}
      </Form>
      <Button kind="plain" onClick={() => discard(entry.key)}>
        Discard this entry
      </Button>
    </>
  );
}
