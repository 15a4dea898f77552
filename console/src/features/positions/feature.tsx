import type { Feature } from "../../slots/feature";
import { AssignForm, Holders } from "./Holders";
import { OwnPosition } from "./held";
import { JobSheet, JobSheetCard } from "./JobSheet";
import { Worksheets } from "./Worksheets";
import "./positions.css";

export default {
  order: 63,
  board: [{ view: "positions", Shown: ({ incident }) => <Holders incident={incident.id} /> }, { Shown: JobSheetCard }],
  hospital: [{ Shown: JobSheetCard }],
  scene: [{ Shown: OwnPosition }],
  commands: {
    "assign-position": { words: "Fill a position", Form: AssignForm },
    "tick-task": { words: "Job sheet", Form: JobSheet },
    "fill-worksheet": { words: "Worksheets", Form: Worksheets },
  },
} satisfies Feature;
