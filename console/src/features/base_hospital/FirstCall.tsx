import { useState } from "preact/hooks";
import type { Incident, Mode } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Choices, Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Panel } from "../../design/Panel";
import { optionsOf } from "../../design/words";
import { CommandForm } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import { type Location, PlacePicker } from "../../forms/PlacePicker";
import { MODES, TYPES } from "../../incident/words";
import type { AtHospital, Given } from "../../slots/feature";
import { turnToDeclared } from "../incidents/Declaring";

const CALL_BACK = [5, 10, 15, 20].map((minutes) => [`${minutes}`, `${minutes} min`] as const);

function useIsBase(hospital: string): boolean {
  const region = useView("region", {})?.region;
  return Boolean(
    region?.procedures.includes("base-hospital") && region.hospitals.find(({ id }) => id === hospital)?.base,
  );
}

/** The paramedic's call is the first that anyone hears, so step 1 also declares the incident. */
export function FirstCall({ hospital }: { hospital: string }) {
  if (!useIsBase(hospital)) return null;
  const open = () =>
    openDialog("Step 1: the first call", <Declaring hospital={hospital} />, { wide: true, unmarked: true });
  return (
    <Panel title="Base hospital" note="Is a paramedic activating the mass-casualty plan?">
      <Button kind="primary" large icon="phone" onClick={open}>
        Step 1: take the call
      </Button>
    </Panel>
  );
}

export function TakeOn({ incident, hospital }: AtHospital) {
  if (!useIsBase(hospital) || !incident.offers.includes("activate-base")) return null;
  const take = (
    <Button kind="primary" onClick={() => openCommand("activate-base", { incident: incident.id })}>
      Step 1: take the call
    </Button>
  );
  return <Notice action={take}>No base hospital is coordinating {incident.location.text} yet.</Notice>;
}

function Declaring({ hospital }: { hospital: string }) {
  const [location, setLocation] = useState<Location>({ text: "" });
  const figure = { type: "number", min: 0 } as const;
  return (
    <CommandForm
      command="declare-incident"
      action="Alert the hospitals and begin the poll"
      pinned
      entry={(filled) => {
        const [mode, type] = [filled.exact("mode") as Mode, filled.exact("type") as Incident["type"]];
        const call = { hospital, immediate: filled.number("immediate"), call_back_minutes: filled.number("minutes") };
        return [
          { mode, type, location, patients: filled.number("patients") },
          `Declared (${mode}): ${location.text}`,
          [
            { command: "acknowledge-alert", fields: { hospital }, summary: "Alert acknowledged" },
            { command: "activate-base", fields: call, summary: "You are the base hospital" },
          ],
        ];
      }}
      onDone={turnToDeclared}
    >
      <Choices legend="Mode" name="mode" even options={optionsOf(MODES)} />
      <Choices legend="Type" name="type" even options={optionsOf(TYPES)} />
      <div class="pair">
        <Field label="Patients, estimated" name="patients" required {...figure} />
        <Field label="Of those, immediate" name="immediate" {...figure} />
      </div>
      <Choices legend="The scene calls back in" name="minutes" even options={CALL_BACK} chosen={["10"]} />
      <PlacePicker location={location} onChange={setLocation} />
    </CommandForm>
  );
}

export function ActivateForm({ given }: { given: Given }) {
  const bases = useView("region", {})?.region.hospitals.filter(({ base }) => base) ?? [];
  return (
    <Generated
      command="activate-base"
      given={given}
      options={{ hospital: bases.map(({ id, name }) => [id, name]) }}
      labels={{
        hospital: "Base hospital",
        immediate: "Immediate patients",
        call_back_minutes: "Call back in, minutes",
      }}
      first={{ call_back_minutes: 10 }}
    />
  );
}
