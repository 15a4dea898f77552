import type { Feature } from "../../slots/feature";
import { Scenes, WaitingForm } from "./Scenes";

export default {
  order: 21,
  board: [{ view: "scenes", Shown: Scenes }],
  scene: [{ view: "scenes", Shown: Scenes }],
  commands: {
    "add-scene": { words: "Add a scene" },
    "report-waiting": { words: "Patients waiting", Form: WaitingForm },
  },
} satisfies Feature;
