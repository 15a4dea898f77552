import type { Feature } from "../../slots/feature";
import { DeathForm, Deaths } from "./Deaths";
import { Tagged } from "./Tagged";
import { Tagging } from "./Tagging";
import { TeamForm, Teams } from "./Teams";

export default {
  order: 62,
  board: [
    { view: "triage", Shown: ({ incident }) => <Teams incident={incident.id} /> },
    { view: "tagged", Shown: ({ incident }) => <Tagged incident={incident.id} /> },
    { view: "deaths", Shown: ({ incident }) => <Deaths incident={incident.id} /> },
  ],
  commands: {
    "report-triage": { words: "A triage team's counts", Form: ({ given }) => <TeamForm incident={given.incident} /> },
    "tag-patient": { words: "Tag a patient", Form: ({ given }) => <Tagging incident={given.incident} /> },
    "record-death": { words: "Record a death", Form: DeathForm },
  },
} satisfies Feature;
