import type { Feature } from "../../slots/feature";
import { Accountability } from "./Accountability";
import { CheckIn } from "./CheckIn";
import { Staging } from "./Staging";
import "./staging.css";

const inTheList = (words: string) => ({
  words,
  wide: true,
  Form: ({ given }: { given: { incident: string } }) => <Staging incident={given.incident} />,
});

export default {
  order: 61,
  board: [
    { view: "staging", Shown: ({ incident }) => <Staging incident={incident.id} /> },
    { view: "accountability", Shown: ({ incident }) => <Accountability incident={incident.id} /> },
  ],
  commands: {
    "check-in-unit": { words: "Check a unit in", Form: ({ given }) => <CheckIn incident={given.incident} /> },
    "call-up-unit": inTheList("Call a unit up"),
    "assign-unit": inTheList("Give a unit a job"),
    "release-unit": inTheList("Release a unit"),
    "call-accountability": { words: "Accountability check" },
    "answer-accountability": {
      words: "Account for crews",
      Form: ({ given }) => <Accountability incident={given.incident} />,
    },
  },
} satisfies Feature;
