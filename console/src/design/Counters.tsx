import { useId, useState } from "preact/hooks";
import type { Category, Tally } from "../api/types";
import { Button } from "./Button";
import { TRIAGE, Triage } from "./Triage";

interface Props {
  legend: string;
  categories: Category[];
  /** A figure follows this until it is touched, since a form may stand open while patients come. */
  from?: Tally | null;
  onCount?: (category: Category, count: number) => void;
}

/** A count for each category, which `Filled.counts` reads. Tab goes from figure to figure, and the arrow keys step. */
export function Counters({ legend, categories, from, onCount }: Props) {
  return (
    <fieldset class="counters">
      <legend>{legend}</legend>
      {categories.map((category) => (
        <Counter key={category} category={category} from={from?.[category]} onCount={onCount} />
      ))}
    </fieldset>
  );
}

function Counter({ category, from, onCount }: { category: Category; from?: number; onCount: Props["onCount"] }) {
  const id = useId();
  const [touched, setTyped] = useState<string>();
  const typed = touched ?? `${from ?? ""}`;
  const set = (text: string) => {
    setTyped(text);
    onCount?.(category, Number(text) || 0);
  };
  const step = (by: number) => set(String(Math.max(0, (Number(typed) || 0) + by)));
  return (
    <div class="counter">
      <label for={id}>
        <Triage category={category} />
        <span>
          {TRIAGE[category].name}
          <small>{TRIAGE[category].meaning}</small>
        </span>
      </label>
      <Button counts icon="minus" label={`One fewer ${category}`} tabIndex={-1} onClick={() => step(-1)} />
      <input
        id={id}
        name={category}
        value={typed}
        placeholder="0"
        inputMode="numeric"
        pattern="[0-9]*"
        title="A whole number"
        maxLength={4}
        autocomplete="off"
        onFocus={(event) => {
          setTyped(typed);
          event.currentTarget.select();
        }}
        onInput={(event) => set(event.currentTarget.value)}
        onKeyDown={({ key }) => (key === "ArrowUp" || key === "ArrowDown") && step(key === "ArrowUp" ? 1 : -1)}
      />
      <Button counts icon="plus" label={`One more ${category}`} tabIndex={-1} onClick={() => step(1)} />
    </div>
  );
}
