import { maySend } from "../../api/rights";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Choices, Field } from "../../design/Field";
import { counted } from "../../design/words";
import { CommandForm } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import type { Given, InIncident } from "../../slots/feature";

const RATINGS: [string, string][] = [
  ["1", "1 Badly"],
  ["2", "2"],
  ["3", "3"],
  ["4", "4"],
  ["5", "5 Very well"],
];

export function EvaluationForm({ given: { incident } }: { given: Given }) {
  return (
    <CommandForm
      command="give-evaluation"
      action="Send evaluation"
      untimed
      entry={(filled) => [
        {
          incident,
          rating: Number(filled.text("rating")),
          position: filled.text("position"),
          went_well: filled.text("went_well"),
          to_improve: filled.text("to_improve"),
        },
        "Evaluation sent",
      ]}
    >
      <p class="quiet">
        It goes in the after-action report, which every reader of this incident sees. Name no patient.
      </p>
      <Choices legend="How did it go?" name="rating" options={RATINGS} />
      <Field label="What went well?" name="went_well" maxLength={2000} />
      <Field label="What should be done differently?" name="to_improve" maxLength={2000} />
      <Field
        label="Your part in it"
        name="position"
        maxLength={200}
        hint="Sending again for the same part replaces it"
      />
    </CommandForm>
  );
}

export function Evaluate({ incident }: InIncident) {
  if (!maySend("give-evaluation")) return null;
  return (
    <Button onClick={() => openCommand("give-evaluation", { incident: incident.id })}>Give your evaluation</Button>
  );
}

export function Evaluations({ incident }: InIncident) {
  const view = useView("evaluations", { incident: incident.id });
  if (!view?.items.length) return <p class="quiet">{view ? "Nobody has given one yet." : "Waiting for the center…"}</p>;
  return (
    <>
      <p>
        {counted(view.items.length, "evaluation")}, with an average of {view.average} out of 5.
      </p>
      <ul class="list boxed">
        {view.items.map(({ by, position, rating, went_well, to_improve }) => (
          <li key={`${by} ${position}`} class="row">
            <div class="grow">
              <b>{[...new Set([by, position])].filter(Boolean).join(", ")}</b>
              {went_well && <p>Went well: {went_well}</p>}
              {to_improve && <p>To do differently: {to_improve}</p>}
            </div>
            <Badge>{rating} of 5</Badge>
          </li>
        ))}
      </ul>
    </>
  );
}
