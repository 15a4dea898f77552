/** Putting right an incident as a whole. */
import { useState } from "preact/hooks";
import { go } from "../../api/route";
import type { Incident, Mode } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { closeDialog } from "../../design/Dialog";
import { Choices, Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Empty } from "../../design/Panel";
import { optionsOf } from "../../design/words";
import { CommandForm, enter } from "../../forms/CommandForm";
import { Facts } from "../../incident/Heading";
import { MODES } from "../../incident/words";
import type { Given } from "../../slots/feature";

const WAITING = <Empty>Waiting for the center…</Empty>;

const CHANGES: Record<Mode, string> = {
  actual: "Make it an ACTUAL incident",
  drill: "Make it a drill",
  test: "Make it a test",
};

export function ReopenForm({ given: { incident } }: { given: Given }) {
  const turn = () => {
    closeDialog();
    go("incidents", incident);
  };
  return (
    <CommandForm
      command="reopen-incident"
      action="Reopen it and tell everyone"
      untimed
      entry={(filled) => [{ incident, reason: filled.exact("reason") }, "Incident reopened"]}
      onDone={turn}
    >
      <p>Its counts and trips stand as they were. Every hospital and the scene are told to disregard the stand-down.</p>
      <Field label="Reason" name="reason" required maxLength={2000} placeholder="Such as: closed by mistake" />
    </CommandForm>
  );
}

export function CancelForm({ given: { incident } }: { given: Given }) {
  return (
    <CommandForm
      command="cancel-incident"
      action="Cancel it and stand everyone down"
      danger
      untimed
      entry={(filled) => [{ incident, reason: filled.exact("reason") }, "Canceled as a false alarm"]}
    >
      <p>Every hospital is told that it was a false alarm, and it is left out of statistics. It can be reopened.</p>
      <Field label="Reason" name="reason" required maxLength={2000} />
    </CommandForm>
  );
}

/** Nothing is chosen at first, so that Enter alone cannot call a real emergency a drill. */
export function ModeForm({ given: { incident } }: { given: Given }) {
  const was = useView("incident", { incident })?.mode;
  const [mode, setMode] = useState<Mode>();
  if (!was) return WAITING;
  return (
    <CommandForm
      command="reclassify-incident"
      action={mode ? CHANGES[mode] : "Change the mode"}
      danger={mode === "actual"}
      untimed
      entry={() => [{ incident, mode: mode as Mode }, `The mode is now ${mode}`]}
    >
      <Choices
        legend="What is it really?"
        name="mode"
        even
        options={optionsOf(MODES).filter(([each]) => each !== was)}
        onChoose={setMode}
      />
      <p>Its place, patients and trips stay. Every hospital and the scene must acknowledge the change.</p>
    </CommandForm>
  );
}

export function MergeForm({ given }: { given: Given }) {
  const open = useView("open-incidents", {})?.items;
  const shown = useView("incident", { incident: given.incident });
  const [into, setInto] = useState(given.into as string | undefined);
  const [closing, setClosing] = useState(given.incident);
  const own = open?.find(({ id }) => id === closing) ?? shown;
  if (!open || !own) return WAITING;
  const others = open.filter(({ id, mode, neighbour }) => id !== own.id && mode === own.mode && !neighbour);
  const kept = others.find(({ id }) => id === into);
  const swap = (other: Incident) => {
    setClosing(other.id);
    setInto(own.id);
  };
  if (!others.length) return <Empty>No other incident of this mode is open.</Empty>;
  return (
    <CommandForm
      command="merge-incidents"
      action={kept ? `Merge into ${kept.location.text}` : "Merge"}
      danger
      pinned
      untimed
      entry={(filled) => [{ incident: own.id, into: filled.exact("into") }, `Merged into ${kept?.location.text}`]}
    >
      <div>
        <p>This one closes:</p>
        <Described incident={own} />
      </div>
      <fieldset class="stack tight">
        <legend>Which one stays open?</legend>
        {others.map((other) => (
          <label key={other.id} class="choice destination">
            <input
              type="radio"
              name="into"
              value={other.id}
              required
              checked={other === kept}
              onChange={() => setInto(other.id)}
            />
            <Described incident={other} />
          </label>
        ))}
      </fieldset>
      {kept && (
        <Button kind="plain" onClick={() => swap(kept)}>
          Keep {own.location.text} instead
        </Button>
      )}
      <Notice tone="warning">
        <b>A merge cannot be undone.</b> The patients, trips, links and screens of this one move to the one that stays.
      </Notice>
    </CommandForm>
  );
}

function Described({ incident }: { incident: Incident }) {
  return (
    <div class="grow">
      <b>{incident.location.text}</b>
      <Facts incident={incident} />
    </div>
  );
}

export function KeepApart({ given: { incident, into } }: { given: Given }) {
  return <Button onClick={() => enter("keep-apart", { incident, other: `${into}` }, "Kept apart")}>Keep apart</Button>;
}
