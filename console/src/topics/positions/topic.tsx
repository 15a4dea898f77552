import type { Topic } from "../../procedures/topic";
import { Air } from "./Air";
import { AirAnswerForm, AirRequestForm } from "./AirRequests";
import { AssignForm, Holders } from "./Holders";
import { JobSheet, JobSheetCard } from "./JobSheet";
import { OwnPosition, Post } from "./Post";
import { Worksheets } from "./Worksheets";
import "./positions.css";

export default {
  order: 63,
  board: [
    { view: "air", Shown: ({ incident }) => <Air incident={incident.id} /> },
    { view: "positions", Shown: ({ incident }) => <Holders incident={incident.id} /> },
    { Shown: JobSheetCard },
  ],
  hospital: [{ Shown: JobSheetCard }],
  scene: [{ Shown: OwnPosition }, { view: "air", Shown: ({ incident }) => <Air incident={incident.id} /> }],
  screens: [{ path: "position", title: "Your position", roles: ["scene"], Shown: Post }],
  commands: {
    "assign-position": { words: "Fill a position", Form: AssignForm },
    "request-air-ambulance": { words: "Ask for an air ambulance", Form: AirRequestForm },
    "advance-air-ambulance": { words: "Air ambulance's answer", Form: AirAnswerForm },
    "place-landing-zone": { words: "Place the landing zone" },
    "tick-task": { words: "Job sheet", always: ["dispatcher", "hospital"], Form: JobSheet },
    "fill-worksheet": { words: "Worksheets", always: ["dispatcher", "scene"], Form: Worksheets },
  },
} satisfies Topic;
