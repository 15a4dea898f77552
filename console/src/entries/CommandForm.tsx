import { now } from "../api/clock";
import { send } from "../api/outbox";
import { problemOf } from "../api/problem";
import { isDispatching } from "../api/rights";
import type { CommandName, Fields, LogEvent } from "../api/types";
import { closeDialog, openDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { type Filled, Form, type FormProps, ProblemNotice } from "../design/Form";
import { toast } from "../design/Toast";
import { readTime } from "../design/time";

async function record<N extends CommandName>(command: N, fields: Fields<N>, summary: string) {
  const event = await send(command, fields, summary);
  if (event) toast(summary);
  else toast(`Kept to send later: ${summary}`, "clock");
  return event;
}

/** Record a command in one tap. */
export async function enter<N extends CommandName>(command: N, fields: Fields<N>, summary: string): Promise<void> {
  try {
    await record(command, fields, summary);
  } catch (error) {
    const problem = problemOf(error);
    const refusal = <ProblemNotice problem={problem} />;
    const insisting = (
      <CommandForm command={command} action="Record it with this reason" untimed entry={() => [fields, summary]}>
        {refusal}
        <Field label="Reason" name="reason" required maxLength={2000} />
      </CommandForm>
    );
    openDialog(`Not recorded: ${summary}`, problem.needs_reason ? insisting : refusal);
  }
}

interface Props<N extends CommandName> extends FormProps {
  command: N;
  /** The command's fields, and what to call the entry when it is confirmed or waits in the outbox. */
  entry: (filled: Filled) => [fields: Fields<N>, summary: string];
  /** For a form that needs no time, or that places `When` itself. */
  untimed?: boolean;
  /** There is no event yet when the entry waits in the outbox. */
  onDone?: (event?: LogEvent) => void;
}

/** A form that records one command. A dispatcher enters what others did, and so is asked when. */
export function CommandForm<N extends CommandName>({
  command,
  entry,
  untimed,
  onDone = closeDialog,
  ...form
}: Props<N>) {
  const submit = async (filled: Filled) => {
    const [fields, summary] = entry(filled);
    const [when, reason] = [filled.text("at"), filled.text("reason")];
    const at = when && new Date(readTime(when, now())).toISOString();
    onDone(await record(command, Object.assign({}, fields, at ? { at } : {}, reason ? { reason } : {}), summary));
  };
  return (
    <Form {...form} onSubmit={submit}>
      {form.children}
      {!untimed && isDispatching() && <When />}
    </Form>
  );
}

export function When() {
  return <Field label="When it happened" name="at" placeholder="Now" hint="1452, or -5 for five minutes ago" />;
}
