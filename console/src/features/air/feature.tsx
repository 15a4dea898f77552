import type { Feature } from "../../slots/feature";
import { Air } from "./Air";
import { AirAnswerForm, AirRequestForm } from "./AirRequests";

export default {
  order: 62,
  board: [{ view: "air", Shown: ({ incident }) => <Air incident={incident.id} /> }],
  scene: [{ view: "air", Shown: ({ incident }) => <Air incident={incident.id} /> }],
  commands: {
    "request-air-ambulance": { words: "Ask for an air ambulance", Form: AirRequestForm },
    "advance-air-ambulance": { words: "Air ambulance's answer", Form: AirAnswerForm },
    "place-landing-zone": { words: "Place the landing zone" },
  },
} satisfies Feature;
