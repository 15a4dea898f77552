import { Field } from "../../design/Field";
import type { Filled } from "../../design/Form";
import { capital } from "../../design/words";

interface Category {
  id: string;
  name: string;
}

/** A figure for each category of bed, which `bedsIn` reads. */
export function BedFields({
  legend,
  categories,
  from,
}: {
  legend: string;
  categories: Category[];
  from?: Record<string, number> | null;
}) {
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="pair bed-fields">
        {categories.map(({ id, name }) => (
          <Field
            key={id}
            label={capital(name)}
            name={`bed ${id}`}
            defaultValue={`${from?.[id] ?? ""}`}
            placeholder="0"
            inputMode="numeric"
            pattern="[0-9]*"
            title="A whole number"
          />
        ))}
      </div>
    </fieldset>
  );
}

/** An untouched form must not say that there are no beds. */
export function statedBeds(filled: Filled, categories: Category[]): Record<string, number> {
  if (categories.some(({ id }) => filled.text(`bed ${id}`))) return bedsIn(filled, categories);
  throw new Error("Enter the counts. If there are none, enter 0.");
}

export const bedsIn = (filled: Filled, categories: Category[]): Record<string, number> =>
  Object.fromEntries(categories.map(({ id }) => [id, filled.number(`bed ${id}`) ?? 0]));
