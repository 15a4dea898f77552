import { useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { go } from "../../api/route";
import type { Fields, Mode } from "../../api/types";
import { useOwnDialog } from "../../design/Dialog";
import { Choices } from "../../design/Field";
import { type Filled, Form } from "../../design/Form";
import { optionsOf } from "../../design/words";
import { questionOf } from "../../forms/recording";
import { MODES, TYPES } from "../../incident/words";
import { ACTIONS, Sectors } from "../incidents/Declare";
import { type Alert, AlertWords } from "./AlertWords";

/** It stays about the alert that it was opened for, whatever comes into the inbox meanwhile. */
export function Declaration({ alert, onHandled }: { alert: Alert; onHandled: () => void }) {
  const [mode, setMode] = useState<Mode | undefined>(alert.mode ?? undefined);
  const close = useOwnDialog();
  // Not through the outbox: hospitals must not be alerted later, for an alert that may since have been canceled.
  const attempt = async (draft: { fields: Fields<"declare-alert">; confirmed?: boolean }): Promise<void> => {
    const { incident } = await ask("declare-alert", { ...draft.fields, ask_first: !draft.confirmed }).catch((error) => {
      throw questionOf(error, draft, attempt) ?? error;
    });
    close();
    onHandled();
    go("incidents", incident);
  };
  const declare = (filled: Filled) =>
    attempt({
      fields: { alert: alert.id, mode, type: filled.exact("type") as Alert["type"], sectors: filled.all("sectors") },
    });
  return (
    <Form action={mode ? ACTIONS[mode] : "Declare"} danger={mode === "actual"} pinned onSubmit={declare}>
      <div class="row">
        <AlertWords alert={alert} />
      </div>
      <Choices legend="Mode" name="mode" even options={optionsOf(MODES)} chosen={mode && [mode]} onChoose={setMode} />
      <Choices legend="Type" name="type" even options={optionsOf(TYPES)} chosen={[alert.type]} />
      <Sectors />
    </Form>
  );
}
