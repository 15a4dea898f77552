import { useState } from "preact/hooks";
import { Button } from "../../design/Button";
import { Choices, Field } from "../../design/Field";
import type { Filled } from "../../design/Form";
import { optionsOf } from "../../design/words";
import { CommandForm } from "../../forms/CommandForm";
import type { Deployment, View } from "./words";

const FITNESS = { in: "In service", out: "Out of service" };

function used(filled: Filled): Record<string, number> {
  const [numbers, totals] = [filled.all("number"), new Map<string, number>()];
  for (const [line, typed] of filled.all("item").entries()) {
    const item = typed.trim();
    if (item) totals.set(item, (totals.get(item) ?? 0) + Number(numbers[line] || 1));
  }
  return Object.fromEntries(totals);
}

export function Clearing({ view: { incident }, row }: { view: View; row: Deployment }) {
  const [lines, setLines] = useState(1);
  return (
    <CommandForm
      command="clear-trailer"
      action="Record that it has cleared"
      entry={(filled) => [
        { incident, trailer: row.id, in_service: filled.text("fitness") === "in", supplies_used: used(filled) },
        `${row.name} cleared`,
      ]}
    >
      <Choices legend="Its host says that it is" name="fitness" even options={optionsOf(FITNESS)} />
      {Array.from({ length: lines }, (_, line) => (
        <div key={line} class="supply">
          <Field label="Supply used" name="item" maxLength={200} />
          <Field label="How many" name="number" type="number" min={0} placeholder="1" />
        </div>
      ))}
      <Button icon="plus" onClick={() => setLines(lines + 1)}>
        Another supply
      </Button>
    </CommandForm>
  );
}
