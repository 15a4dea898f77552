import type { Feature } from "../../slots/feature";
import { AskFirst, Net, netForm, netWhen } from "./Net";

export default {
  order: 20,
  board: [
    { view: "net", place: "lead", Shown: netWhen(true) },
    { view: "net", Shown: netWhen(false) },
  ],
  scene: [
    { view: "net", place: "lead", Shown: AskFirst },
    { view: "net", Shown: Net },
  ],
  commands: {
    "hand-over-net": { words: "Hand over the net", Form: netForm("hand-over-net") },
    "take-net": { words: "Take the net" },
    "set-decider": { words: "Who chooses destinations", Form: netForm("set-decider") },
    "record-closing-step": { words: "Step toward closing", Form: netForm("record-closing-step") },
  },
} satisfies Feature;
