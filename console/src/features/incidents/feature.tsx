import { CommandList, isCommand } from "../../forms/commands";
import type { Feature, InIncident } from "../../slots/feature";
import { Timeline } from "../timeline/Timeline";
import { CancelForm, KeepApart, MergeForm, ModeForm, ReopenForm } from "./corrections";

function Mistakes({ incident }: InIncident) {
  return (
    <>
      <CommandList incident={incident.id} commands={incident.remedies.filter(isCommand)} />
      <Timeline incident={incident.id} />
    </>
  );
}

export default {
  order: 97,
  folds: [{ title: "Fix a mistake", Shown: Mistakes }],
  commands: {
    "reopen-incident": { words: "Reopen the incident", Form: ReopenForm },
    "cancel-incident": { words: "Cancel as a false alarm", Form: CancelForm },
    "reclassify-incident": { words: "Change the mode: actual, drill or test", Form: ModeForm },
    "merge-incidents": { words: "Merge with another incident", Form: MergeForm, Otherwise: KeepApart },
  },
} satisfies Feature;
