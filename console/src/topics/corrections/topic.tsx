import { Timeline } from "../../incident/Timeline";
import { CommandList, isCommand } from "../../procedures/commands";
import type { InIncident, Topic } from "../../procedures/topic";
import { CancelForm, KeepApart, MergeForm, ModeForm, ReopenForm } from "./forms";
import { Named } from "./Named";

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
    "void-entry": { words: "Void an entry", Form: Named },
  },
} satisfies Topic;
