import { Choices, Field } from "../../design/Field";
import { More } from "../../design/Panel";
import { optionsOf } from "../../design/words";
import { CommandForm } from "../../forms/CommandForm";
import { CLASSES, type Unit } from "./units";

const CREWS = ["1", "2", "3", "4"].map((crew) => [crew, crew] as const);

interface Props {
  incident: string;
  /** For a vehicle that was ordered. */
  expected?: Pick<Unit, "unit" | "unit_class">;
}

export function CheckIn({ incident, expected }: Props) {
  return (
    <div class="gloved">
      <CommandForm
        command="check-in-unit"
        action="Check in"
        pinned
        entry={(filled) => {
          const unit = expected?.unit ?? filled.exact("unit").trim();
          const fields = {
            unit_class: filled.text("unit_class") as Unit["unit_class"],
            crew: filled.number("larger") ?? filled.number("crew"),
            agency: filled.text("agency"),
            sent_by: filled.text("sent_by"),
          };
          return [{ incident, unit, ...fields }, `${unit} is in staging`];
        }}
      >
        {!expected && <Field label="Unit" name="unit" required maxLength={200} pattern=".*\S.*" />}
        <Choices
          legend="Class"
          name="unit_class"
          even
          options={optionsOf(CLASSES)}
          chosen={[expected?.unit_class ?? "bls"]}
        />
        <Choices legend="Crew" name="crew" even options={CREWS} chosen={["2"]} />
        {!expected && (
          <Field
            label="Who sent it"
            name="sent_by"
            maxLength={200}
            hint="Left empty, it is flagged as not asked for."
          />
        )}
        <More title="Its agency, or a larger crew">
          <Field label="Agency" name="agency" maxLength={200} />
          <Field label="Size of the crew" name="larger" type="number" min={0} />
        </More>
      </CommandForm>
    </div>
  );
}
