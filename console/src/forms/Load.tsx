import { useState } from "preact/hooks";
import { newKey } from "../api/intention";
import type { Category, Patient } from "../api/types";
import { Button } from "../design/Button";
import { Choices, Field, type Options, Select } from "../design/Field";
import { Icon } from "../design/Icon";
import { TRIAGE, Triage } from "../design/Triage";
import { optionsOf } from "../design/words";
import { useCategories } from "../incident/categories";
import { AGES, describe, NEEDS, typedAge } from "../incident/words";

/** A patient being entered. `key` tells the rows apart and is never sent. */
export type Drafted = Patient & { key: string; id?: string };

const SEXES = { "": "Not given", female: "Female", male: "Male", other: "Other", unknown: "Unknown" };

export const drafted = (category: Category, more: Partial<Drafted> = {}): Drafted => ({
  key: newKey(),
  category,
  ...more,
});

export const undrafted = (load: Drafted[]) => load.map(({ key: _, ...patient }) => patient);

interface ColorsProps {
  incident: string;
  verb: string;
  load?: Patient[];
  onTap: (category: Category) => void;
}

/** One large button for each category. */
export function Colors({ incident, verb, load = [], onTap }: ColorsProps) {
  const categories = useCategories(incident);
  return (
    <div class="colors">
      {categories.map((category) => {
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
  incident: string;
  load: Drafted[];
  /** The categories of bed, in a stable evacuation. */
  beds?: Options;
  /** It will be read on the air, so it has no name and no complaint. */
  onAir?: boolean;
  onChange: (load: Drafted[]) => void;
}

export function Load({ incident, load, beds, onAir, onChange }: LoadProps) {
  const categories = useCategories(incident);
  if (!load.length) return null;
  return (
    <ul class="load" aria-label="The load">
      {load.map((patient, index) => (
        <Aboard
          key={patient.key}
          patient={patient}
          categories={categories}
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
  categories: Category[];
  beds?: Options;
  onAir?: boolean;
  onChange: (change: Partial<Patient>) => void;
  onRemove: () => void;
}

function Aboard({ number, onRemove, ...details }: AboardProps) {
  const { patient } = details;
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
      {open && <Details {...details} />}
    </li>
  );
}

function Details({ patient, categories, beds, onAir, onChange }: Omit<AboardProps, "number" | "onRemove">) {
  const text = (field: "tag" | "name" | "complaint", maxLength = 200) => ({
    value: patient[field] ?? "",
    maxLength,
    onInput: (event: Event) => onChange({ [field]: (event.target as HTMLInputElement).value }),
  });
  const needs = patient.needs ?? [];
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
          options={categories.map((category) => [category, TRIAGE[category].name])}
          onChoose={(category) => onChange({ category: category as Category })}
        />
        <Field label="Tag" {...text("tag")} />
        <Field
          label="Age"
          placeholder={AGES}
          maxLength={40}
          value={typedAge(patient)}
          onInput={(event) => onChange({ age: event.currentTarget.value || undefined, age_text: undefined })}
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
