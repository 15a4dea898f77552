/** A form for any command, from its schema. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { shapes } from "../api/generated/shapes";
import type { Part } from "../api/shape";
import type { CommandName } from "../api/types";
import type { Options } from "../design/Field";
import type { Filled } from "../design/Form";
import { readAnyTime } from "../design/time";
import { spelled } from "../design/words";
import { type Given, wordsOf } from "../slots/feature";
import { CommandForm } from "./CommandForm";
import { PartField } from "./PartField";

interface Props {
  command: CommandName;
  given: Given;
  /** By field: better labels, the choices for a field that is free text in the schema, and first values. */
  labels?: Record<string, string>;
  options?: Record<string, Options>;
  first?: Record<string, string | number | boolean | null | undefined>;
  /** The fields to ask for, in order. The default is all of them. */
  only?: string[];
  /** Fields that `children` ask for. */
  more?: (filled: Filled) => object;
  /** Told of each menu's choice, and of each field that is more than its text. */
  onHold?: (name: string, value: unknown) => void;
  action?: string;
  children?: ComponentChildren;
}

export function Generated({ command, given, labels, options, first, only, more, onHold, action, children }: Props) {
  const { about, parts, inIncident } = shapes[command];
  const [held, setHeld] = useState<Record<string, unknown>>({});
  const known = parts.filter(({ name }) => given[name] !== undefined);
  // A reason that is not always needed is asked for when the center wants one.
  const asked = (only?.flatMap((name) => parts.filter((part) => part.name === name)) ?? parts)
    .filter((part) => !known.includes(part) && (only || part.name !== "reason" || part.required))
    .map((part) => ({ ...part, first: first?.[part.name] ?? part.first }));
  const entry = (filled: Filled): [never, string] => {
    const fields = Object.fromEntries([
      ...known.map(({ name }) => [name, given[name]]),
      ...asked.map((part) => [part.name, read(part, filled, held[part.name])]),
    ]);
    const lacking = asked.find(({ name, required }) => required && fields[name] === undefined);
    if (lacking)
      throw new Error(`Choose or enter something under “${labels?.[lacking.name] ?? spelled(lacking.name)}”.`);
    const incident = inIncident ? given.incident || undefined : undefined;
    return [{ incident, ...fields, ...more?.(filled) } as never, `Recorded: ${wordsOf(command)}`];
  };
  return (
    <CommandForm command={command} action={action ?? wordsOf(command)} pinned entry={entry}>
      {given.because && <b>{given.because}</b>}
      <p class="quiet">{about}</p>
      {asked.map((part) => (
        <PartField
          key={part.name}
          part={part}
          incident={given.incident}
          label={labels?.[part.name]}
          options={options?.[part.name]}
          onHold={(value) => {
            setHeld((before) => ({ ...before, [part.name]: value }));
            onHold?.(part.name, value);
          }}
        />
      ))}
      {children}
    </CommandForm>
  );
}

/** `held` is the value of a field that is more than its inputs' text. */
function read({ name, kind, required, first, max }: Part, filled: Filled, held: unknown): unknown {
  const text = filled.text(name);
  switch (kind) {
    case "integer":
    case "number":
      return filled.number(name);
    case "flag":
      return filled.all(name).length > 0;
    case "many":
    case "hospitals":
    case "sectors":
    case "list": {
      const all = filled.all(name).flatMap((each) => each.split(",").filter((word) => word.trim()));
      return all.length ? all.map((word) => word.trim()) : undefined;
    }
    case "counts":
      return held ?? (required ? filled.statedCounts() : {});
    case "location":
    case "load":
      return held;
    case "moment":
      return text && readAnyTime(text);
    case "json":
      return text && JSON.parse(text);
    case "text":
      // One that the form opened with was emptied on purpose.
      return text ?? (first && max && !required ? "" : undefined);
    default:
      return text;
  }
}
