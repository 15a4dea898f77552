import { openDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { CommandForm, enter } from "./CommandForm";

interface Props {
  incident: string;
  entry: string;
  /** What the entry says. */
  words: string;
}

export function openVoid(incident: string, entry: string, words: string): void {
  openDialog("Void an entry", <VoidForm incident={incident} entry={entry} words={words} />, { incident });
}

export function VoidForm({ incident, entry, words }: Props) {
  return (
    <CommandForm
      command="void-entry"
      action="Void it"
      danger
      untimed
      entry={() => [{ incident, entry }, `Voided: ${words}`]}
      undo={() => enter("restore-entry", { incident, entry }, `Restored: ${words}`)}
    >
      <b>{words}</b>
      <p class="quiet">
        It will no longer count, so enter what is right afterward. The log keeps it, struck out, and it can be restored.
      </p>
      <Field label="Reason (optional)" name="reason" maxLength={2000} />
    </CommandForm>
  );
}

export function RestoreForm({ incident, entry, words }: Props) {
  return (
    <CommandForm
      command="restore-entry"
      action="Restore it"
      untimed
      entry={() => [{ incident, entry }, `Restored: ${words}`]}
    >
      <b>{words}</b>
      <p class="quiet">It will count again, with the time that it had.</p>
    </CommandForm>
  );
}
