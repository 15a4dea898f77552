import type { Feature } from "../../slots/feature";
import { AnswerForm, Proposals, ProposeForm } from "./Proposals";

export default {
  order: 19,
  board: [{ view: "proposals", place: "lead", Shown: Proposals }],
  scene: [{ view: "proposals", place: "lead", Shown: Proposals }],
  commands: {
    "propose-destination": { words: "Propose a destination", Form: ProposeForm },
    "answer-proposal": { words: "Answer", Form: AnswerForm },
  },
} satisfies Feature;
