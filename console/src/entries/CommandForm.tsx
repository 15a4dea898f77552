import { useLayoutEffect, useRef } from "preact/hooks";
import { now } from "../api/clock";
import type { Sequel } from "../api/device";
import { takeIntention } from "../api/intention";
import { isOnItsWay, outbox, send } from "../api/outbox";
import { problemOf } from "../api/problem";
import { isDispatching } from "../api/rights";
import type { CommandName, Fields, LogEvent } from "../api/types";
import { openDialog, useOwnDialog, watchForDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { type Filled, Form, type FormProps, ProblemNotice } from "../design/Form";
import { toast } from "../design/Toast";
import { readTime } from "../design/time";
import { IncidentName } from "../incident/Name";

interface Manner {
  /** When it happened, as it was typed. */
  when?: string;
  sequels?: Sequel[];
  attended: () => boolean;
}

const incidentOf = (fields: unknown) => (fields as { incident?: string }).incident;

async function record<N extends CommandName>(command: N, fields: Fields<N>, summary: string, manner: Manner) {
  const { when, ...rest } = manner;
  const timed = Object.assign({}, fields, when ? { at: new Date(readTime(when, now())).toISOString() } : {});
  const key = takeIntention().keyFor([command, fields, when], isOnItsWay);
  const event = await send(command, timed, summary, { key, ...rest });
  const kept = outbox.peek().find((entry) => entry.key === key);
  const about = <IncidentName id={incidentOf(fields)} />;
  if (event || !kept) toast(summary, "check", about);
  else if (kept.refusal) toast(`Not recorded: ${summary}. It is in the outbox.`, "alert", about);
  else toast(`Kept to send later: ${summary}`, "clock", about);
  return event;
}

/** Record a command in one tap. */
export async function enter<N extends CommandName>(command: N, fields: Fields<N>, summary: string): Promise<void> {
  try {
    await record(command, fields, summary, { attended: watchForDialog() });
  } catch (error) {
    const problem = problemOf(error);
    const refusal = <ProblemNotice problem={problem} />;
    const insisting = (
      <CommandForm command={command} action="Record it with this reason" untimed entry={() => [fields, summary]}>
        {refusal}
        <Field label="Reason" name="reason" required maxLength={2000} />
      </CommandForm>
    );
    openDialog(`Not recorded: ${summary}`, problem.needs_reason ? insisting : refusal, {
      incident: incidentOf(fields),
    });
  }
}

interface Props<N extends CommandName> extends FormProps {
  command: N;
  /** The command's fields, and what to call the entry when it is confirmed or waits in the outbox. */
  entry: (filled: Filled) => [fields: Fields<N>, summary: string, sequels?: Sequel[]];
  /** For a form that needs no time, or that places `When` itself. */
  untimed?: boolean;
  /**
   * It is not called once the form has left the screen. There is no event yet when the entry waits in the outbox. The
   * default closes the form's own dialog.
   */
  onDone?: (event?: LogEvent) => void;
  /** The entry is not recorded and not in the outbox, so the form is all that holds it. */
  onRefused?: () => void;
}

/** A form that records one command. A dispatcher enters what others did, and so is asked when. */
export function CommandForm<N extends CommandName>({ command, entry, untimed, onDone, onRefused, ...form }: Props<N>) {
  const close = useOwnDialog();
  const shown = useRef(true);
  useLayoutEffect(
    () => () => {
      shown.current = false;
    },
    [],
  );
  const submit = async (filled: Filled) => {
    const [fields, summary, sequels] = entry(filled);
    const reason = filled.text("reason");
    const manner = { when: filled.text("at"), sequels, attended: () => shown.current };
    const whole = Object.assign({}, fields, reason ? { reason } : {});
    const event = await record(command, whole, summary, manner).catch((refusal) => {
      onRefused?.();
      throw refusal;
    });
    if (shown.current) (onDone ?? close)(event);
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
