import { useState } from "preact/hooks";
import { newKey } from "../api/intention";
import type { Category, Patient } from "../api/types";
import { Button } from "../design/Button";
import { Choices, Field, type Options, Select } from "../design/Field";
import { Icon } from "../design/Icon";
import { CATEGORIES, TRIAGE, Triage } from "../design/Triage";
import { optionsOf } from "../design/words";
import { describe, NEEDS } from "../incident/words";

/** A patient being entered. `key` tells the rows apart and is never sent. */
export type Drafted = Patient & { key: string; id?: string };

const SEXES = { "": "Not given", female: "Female", male: "Male", other: "Other", unknown: "Unknown" };

export const drafted = (category: Category, more: Partial<Drafted> = {}): Drafted => ({
  key: newKey(),
  category,
  ...more,
});

export const undrafted = (load: Drafted[]) => load.map(({ key: _, ...patient }) => patient);

interface ColoursProps {
  verb: string;
  load?: Patient[];
  onTap: (category: Category) => void;
}

/** One large button for each category. */
export function Colours({ verb, load = [], onTap }: ColoursProps) {
  return (
    <div class="colours">
      {CATEGORIES.map((category) => {
        const count = load.filter((patient) => patient.category === category).length;
        return (
          <button
            key={category}
            type="button"
            class={category}
            data-counts
            aria-label={`${verb} ${category}`}
            onClick={() => onTap(category)}
          >
            {count ? <strong>{count}</strong> : <Icon name="plus" />}
            {TRIAGE[category].name}
          </button>
        );
      })}
    </div>
  );
}

interface LoadProps {
  load: Drafted[];
  /** The categories of bed, in a stable evacuation. */
  beds?: Options;
  /** It will be read on the air, so it has no name and no complaint. */
  onAir?: boolean;
  onChange: (load: Drafted[]) => void;
}

export function Load({ load, beds, onAir, onChange }: LoadProps) {
  if (!load.length) return null;
  return (
    <ul class="load" aria-label="The load">
      {load.map((patient, index) => (
        <Aboard
          key={patient.key}
          patient={patient}
          beds={beds}
          onAir={onAir}
          number={index + 1}
          onChange={(change) => onChange(load.map((each) => (each === patient ? { ...each, ...change } : each)))}
          onRemove={() => onChange(load.filter((each) => each !== patient))}
        />
      ))}
    </ul>
  );
}

interface AboardProps {
  patient: Drafted;
  number: number;
  beds?: Options;
  onAir?: boolean;
  onChange: (change: Partial<Patient>) => void;
  onRemove: () => void;
}

function Aboard({ patient, number, beds, onAir, onChange, onRemove }: AboardProps) {
  const [open, setOpen] = useState(false);
  return (
    <li class={open || describe(patient) ? "told" : undefined}>
      <div class="aboard">
        <button type="button" class="row-button" aria-expanded={open} onClick={() => setOpen(!open)}>
          <Triage category={patient.category} />
          <span class="grow">{describe(patient) || <span class="quiet">Details</span>}</span>
        </button>
        <Button kind="plain" icon="close" label={`Remove patient ${number}`} onClick={onRemove} />
      </div>
      {open && <Details patient={patient} onAir={onAir} beds={beds} onChange={onChange} />}
    </li>
  );
}

function Details({ patient, beds, onAir, onChange }: Pick<AboardProps, "patient" | "onAir" | "beds" | "onChange">) {
  const text = (field: "tag" | "name" | "complaint", maxLength = 200) => ({
    value: patient[field] ?? "",
    maxLength,
    onInput: (event: Event) => onChange({ [field]: (event.target as HTMLInputElement).value || undefined }),
  });
  const needs = patient.needs ?? [];
  const [age] = useState(patient.age);
  return (
    <div class="stack details">
      <Choices
        legend="Needs"
        name={`needs-${patient.key}`}
        many
        options={optionsOf(NEEDS)}
        chosen={needs}
        onChoose={(need, on) => onChange({ needs: on ? [...needs, need] : needs.filter((each) => each !== need) })}
      />
      <div class="pair">
        <Select
          label="Category"
          value={patient.category}
          options={CATEGORIES.map((category) => [category, TRIAGE[category].name])}
          onChoose={(category) => onChange({ category: category as Category })}
        />
        <Field label="Tag" {...text("tag")} />
        <Field
          label="Age in years"
          type="number"
          min={0}
          max={130}
          step="any"
          defaultValue={`${age ?? ""}`}
          onInput={({ currentTarget: { value, valueAsNumber } }) =>
            onChange({ age: value ? valueAsNumber : undefined })
          }
        />
        <Select
          label="Sex"
          value={patient.sex ?? ""}
          options={optionsOf(SEXES)}
          onChoose={(sex) => onChange({ sex: (sex || undefined) as Patient["sex"] })}
        />
      </div>
      {beds?.[0] && (
        <Select
          label="Bed"
          value={patient.bed ?? ""}
          options={[["", "As for the load"], ...beds]}
          onChoose={(bed) => onChange({ bed: bed || undefined })}
        />
      )}
      {!onAir && <Field label="Complaint" {...text("complaint", 2000)} />}
      {!onAir && <Field label="Patient's name" {...text("name")} />}
    </div>
  );
}
