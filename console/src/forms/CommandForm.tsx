import { useLayoutEffect, useRef } from "preact/hooks";
import type { Sequel } from "../api/device";
import { problemOf } from "../api/problem";
import { isDispatching } from "../api/rights";
import type { CommandName, Fields, LogEvent } from "../api/types";
import { openDialog, useOwnDialog, watchForDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { type Filled, Form, type FormProps, ProblemNotice } from "../design/Form";
import { type Draft, draftOf, questionOf, record } from "./recording";

/** Record a command in one tap. */
export async function enter<N extends CommandName>(command: N, fields: Fields<N>, summary: string): Promise<void> {
  const draft = draftOf(command, fields, summary);
  try {
    await record(draft, watchForDialog());
  } catch (error) {
    openDialog(`Not recorded: ${summary}`, <NotRecorded draft={draft} error={error} />, {
      incident: draft.fields.incident,
    });
  }
}

function NotRecorded({ draft, error }: { draft: Draft; error: unknown }) {
  const [attempt, close] = [useAttempt({}), useOwnDialog()];
  const [problem, question] = [problemOf(error), questionOf(error, draft, attempt)];
  if (question) {
    return (
      <Form
        action="Send again"
        asked={{ question, onBack: close }}
        onSubmit={(filled) => attempt(reasoned(draft, filled))}
      />
    );
  }
  if (!problem.needs_reason) return <ProblemNotice problem={problem} />;
  return (
    <Form action="Record it with this reason" onSubmit={(filled) => attempt(reasoned(draft, filled))}>
      <ProblemNotice problem={problem} />
      <Field label="Reason" name="reason" required maxLength={2000} />
    </Form>
  );
}

const reasonIn = (filled: Filled) => (filled.text("reason") ? { reason: filled.text("reason") } : {});

const reasoned = (draft: Draft, filled: Filled) => ({ ...draft, fields: { ...draft.fields, ...reasonIn(filled) } });

interface Outcomes {
  /**
   * It is not called once the form has left the screen. There is no event yet when the entry waits in the outbox. The
   * default closes the form's own dialog.
   */
  onDone?: (event?: LogEvent) => void;
  /** The entry is not recorded and not in the outbox, so the form is all that holds it. */
  onRefused?: () => void;
}

/** Records a draft for as long as the form is shown to hear the answer. It throws what a `Form` shows. */
function useAttempt({ onDone, onRefused }: Outcomes) {
  const close = useOwnDialog();
  const shown = useRef(true);
  useLayoutEffect(
    () => () => {
      shown.current = false;
    },
    [],
  );
  return async function attempt(draft: Draft): Promise<void> {
    const event = await record(draft, () => shown.current).catch((error) => {
      onRefused?.();
      throw questionOf(error, draft, attempt) ?? error;
    });
    if (shown.current) (onDone ?? close)(event);
  };
}

interface Props<N extends CommandName> extends FormProps, Outcomes, Pick<Draft, "undo"> {
  command: N;
  /** The command's fields, and what to call the entry when it is confirmed or waits in the outbox. */
  entry: (filled: Filled) => [fields: Fields<N>, summary: string, sequels?: Sequel[]];
  /** For a form that needs no time, or that places `When` itself. */
  untimed?: boolean;
}

/** A form that records one command. A dispatcher enters what others did, and so is asked when. */
export function CommandForm<N extends CommandName>(props: Props<N>) {
  const { command, entry, untimed, undo, onDone, onRefused, ...form } = props;
  const attempt = useAttempt({ onDone, onRefused });
  const submit = (filled: Filled) => {
    const [fields, summary, sequels] = entry(filled);
    const whole = Object.assign({}, fields, reasonIn(filled));
    return attempt({ ...draftOf(command, whole, summary, filled.text("at")), sequels, undo });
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
