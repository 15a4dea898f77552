import { openDialog } from "../design/Dialog";
import { Field } from "../design/Field";
import { CommandForm } from "./CommandForm";

export function openVoid(incident: string, entry: string, words: string): void {
  openDialog(
    "Void an entry",
    <CommandForm
      command="void-entry"
      action="Void it"
      danger
      untimed
      entry={() => [{ incident, entry }, `Voided: ${words}`]}
    >
      <b>{words}</b>
      <p class="quiet">It will no longer count. The log keeps it, struck out.</p>
      <Field label="Reason (optional)" name="reason" maxLength={2000} />
    </CommandForm>,
    { incident },
  );
}
