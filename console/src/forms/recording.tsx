/** From what a person meant to the outbox and the toast, by way of any doubt that the center has. */
import { now } from "../api/clock";
import type { Sequel } from "../api/device";
import { takeIntention } from "../api/intention";
import { isOnItsWay, outbox, send } from "../api/outbox";
import { problemOf } from "../api/problem";
import { go } from "../api/route";
import type { CommandName, LogEvent } from "../api/types";
import { closeDialog } from "../design/Dialog";
import { Question } from "../design/Question";
import { toast } from "../design/Toast";
import { readTime } from "../design/time";
import { IncidentName } from "../incident/Name";

/** An entry keeps its key and its time while the person is asked about it. */
export interface Draft {
  command: CommandName;
  fields: { at: string; incident?: string; apart_from?: string[] };
  summary: string;
  key: string;
  sequels?: Sequel[];
  confirmed?: boolean;
  /** Takes the entry back, and is offered with its confirmation. */
  undo?: () => unknown;
}

/** `when` is the time that it happened, as it was typed. */
export function draftOf(command: CommandName, fields: unknown, summary: string, when?: string): Draft {
  const at = new Date(when ? readTime(when, now()) : now()).toISOString();
  const key = takeIntention().keyFor([command, fields, when], isOnItsWay);
  return { command, fields: { at, ...(fields as object) }, summary, key };
}

export async function record(draft: Draft, attended: () => boolean): Promise<LogEvent | undefined> {
  const { command, fields, summary, undo, ...sending } = draft;
  const event = await send(command, fields as never, summary, { ...sending, attended });
  const kept = outbox.peek().find((entry) => entry.key === draft.key);
  const about = <IncidentName id={fields.incident} />;
  if (event || !kept) toast(summary, "check", about, undo);
  else if (kept.refusal) toast(`Not recorded: ${summary}. It is in the outbox.`, "alert", about);
  else toast(`Kept to send later: ${summary}`, "clock", about, undo);
  return event;
}

/** The question to put, if the error is a doubt. `again` sends the entry as it was answered. */
export function questionOf<D extends { fields: { apart_from?: string[] }; confirmed?: boolean }>(
  error: unknown,
  draft: D,
  again: (draft: D) => unknown,
): Question | undefined {
  const { needs_confirmation, detail, incident } = problemOf(error);
  if (!needs_confirmation) return undefined;
  if (!incident) {
    return new Question(detail, [{ words: "Record it anyway", act: () => again({ ...draft, confirmed: true }) }]);
  }
  const open = () => {
    closeDialog();
    go("incidents", incident);
  };
  // The center may still have another incident, or the place, to ask about.
  const fields = { ...draft.fields, apart_from: [...(draft.fields.apart_from ?? []), incident] };
  return new Question(detail, [
    { words: "Open that one", act: open },
    { words: "It is another", act: () => again({ ...draft, fields }) },
  ]);
}
