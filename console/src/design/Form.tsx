import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { actOn, Intention } from "../api/intention";
import { type Problem, problemOf } from "../api/problem";
import type { Tally } from "../api/types";
import { Button } from "./Button";
import { Field } from "./Field";
import { Notice } from "./Notice";
import { CATEGORIES, tallyBy } from "./Triage";

/** What was typed into a form. */
export class Filled {
  constructor(private readonly data: FormData) {}

  exact(name: string): string {
    return String(this.data.get(name) ?? "");
  }

  /** Undefined when left blank. */
  text(name: string): string | undefined {
    return this.exact(name).trim() || undefined;
  }

  number(name: string): number | undefined {
    return this.text(name) === undefined ? undefined : Number(this.text(name));
  }

  all<T extends string>(name: string): T[] {
    return this.data.getAll(name) as T[];
  }

  counts(): Tally {
    return tallyBy((category) => this.number(category) ?? 0);
  }

  /** For counts that replace the last ones, where an untouched form must not say that there is nobody. */
  statedCounts(): Tally {
    if (CATEGORIES.some((category) => this.text(category))) return this.counts();
    throw new Error("Enter the counts. If there are none, enter 0.");
  }
}

export interface FormProps {
  /** The words on its button, which say what will happen. */
  action: string;
  danger?: boolean;
  disabled?: boolean;
  /** Keeps the button in sight at the foot of a form that scrolls. */
  pinned?: boolean;
  children?: ComponentChildren;
}

/** Shows whatever `onSubmit` throws, and asks for a reason when the centre wants one. */
export function Form(props: FormProps & { onSubmit: (filled: Filled) => unknown }) {
  const [problem, setProblem] = useState<Problem>();
  const [needsReason, setNeedsReason] = useState(false);
  const [busy, setBusy] = useState(false);
  const sending = useRef(false);
  const [intention] = useState(() => new Intention());

  const submit = async (form: HTMLFormElement) => {
    if (sending.current) return;
    sending.current = true;
    setBusy(true);
    try {
      await actOn(intention, () => props.onSubmit(new Filled(new FormData(form))));
      setProblem(undefined);
      setNeedsReason(false);
    } catch (error) {
      const problem = problemOf(error);
      setProblem(problem);
      if (problem.needs_reason && !form.elements.namedItem("reason")) setNeedsReason(true);
      requestAnimationFrame(() => {
        const field = problem.needs_reason ? "reason" : problem.faults?.[0]?.field;
        form.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
        form.querySelector<HTMLElement>(`[name="${CSS.escape(field ?? "")}"]`)?.focus();
      });
    }
    sending.current = false;
    setBusy(false);
  };

  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget);
      }}
      onKeyDown={(event) => {
        // Enter sends a form from any other field, but a browser leaves a menu out.
        if (event.key !== "Enter" || event.defaultPrevented || !(event.target instanceof HTMLSelectElement)) return;
        event.preventDefault();
        event.currentTarget.querySelector<HTMLElement>("[type=submit]")?.click();
      }}
    >
      {props.children}
      {problem && <ProblemNotice problem={problem} />}
      {needsReason && <Field label="Reason" name="reason" maxLength={2000} />}
      <div class={props.pinned ? "pinned" : undefined}>
        <Button submit large kind={props.danger ? "danger" : "primary"} disabled={props.disabled} busy={busy}>
          {props.action}
        </Button>
      </div>
    </form>
  );
}

export function ProblemNotice({ problem }: { problem: Problem }) {
  const faults = (problem.faults ?? []).map(({ line, field, message }) =>
    [line && `Line ${line}`, field, message].filter(Boolean).join(": "),
  );
  return (
    <Notice tone="danger">
      {(faults.length ? faults : [problem.detail]).map((words) => (
        <p key={words}>{words}</p>
      ))}
    </Notice>
  );
}
