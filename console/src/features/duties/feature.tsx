import type { Feature } from "../../slots/feature";
import { Checklist, DutiesDue, SupportForm } from "./Checklist";

export default {
  folds: [
    {
      view: "duties",
      title: "Checklist",
      Count: DutiesDue,
      Shown: ({ incident }) => <Checklist incident={incident.id} />,
    },
  ],
  commands: {
    "request-support": { words: "Ask for support", Form: SupportForm },
    "record-duty": { words: "Checklist", wide: true, Form: ({ given }) => <Checklist incident={given.incident} /> },
  },
} satisfies Feature;
