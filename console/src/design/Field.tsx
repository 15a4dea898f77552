import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useId } from "preact/hooks";
import { Icon } from "./Icon";

interface Labeled {
  label: string;
  hint?: string;
}

type Control = { id: string; "aria-describedby"?: string };

export function Labeled({ label, hint, children }: Labeled & { children: (control: Control) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, "aria-describedby": hint && `${id}-hint` })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Field({ label, hint, ...input }: Labeled & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <Labeled label={label} hint={hint}>
      {(control) => <input autocomplete="off" {...control} {...(input as object)} />}
    </Labeled>
  );
}

export type Options<T extends string = string> = readonly (readonly [value: T, words: string])[];

interface SelectProps extends Labeled {
  name?: string;
  options: Options;
  value: string;
  required?: boolean;
  onChoose: (value: string) => void;
}

export function Select({ label, hint, options, onChoose, ...select }: SelectProps) {
  return (
    <Labeled label={label} hint={hint}>
      {(control) => (
        <select {...control} {...select} onChange={(event) => onChoose(event.currentTarget.value)}>
          {options.map(([value, words]) => (
            <option key={value} value={value}>
              {words}
            </option>
          ))}
        </select>
      )}
    </Labeled>
  );
}

interface ChoicesProps<T extends string> {
  legend: string;
  name: string;
  options: Options<T>;
  /** What is chosen at first. */
  chosen?: readonly T[];
  /** Any number may be chosen. Otherwise one must be. */
  many?: boolean;
  even?: boolean;
  hint?: string;
  onChoose?: (value: T, chosen: boolean) => void;
}

/** More choices than this scroll. */
const LONG = 16;

export function Choices<T extends string>(props: ChoicesProps<T>) {
  const { legend, name, options, chosen, many, even, hint, onChoose } = props;
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class={`choices row ${even ? "even" : ""} ${options.length > LONG ? "long" : ""}`}>
        {options.map(([value, words]) => (
          <label key={value} class="choice">
            <input
              type={many ? "checkbox" : "radio"}
              name={name}
              value={value}
              required={!many}
              defaultChecked={chosen?.includes(value)}
              onChange={(event) => onChoose?.(value, event.currentTarget.checked)}
            />
            {many && <Icon name="check" />}
            {words}
          </label>
        ))}
      </div>
      {hint && <small>{hint}</small>}
    </fieldset>
  );
}

/** Yes or no. `Filled.all(name)` is empty for no. */
export function Flag({ label, hint, name, checked }: Labeled & { name: string; checked?: boolean }) {
  return (
    <div class="field flag">
      <label class="choice">
        <input type="checkbox" name={name} defaultChecked={checked} />
        <Icon name="check" />
        {label}
      </label>
      {hint && <small>{hint}</small>}
    </div>
  );
}
