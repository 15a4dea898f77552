import type { Answer } from "../../api/types";
import type { Tone } from "../../design/Badge";

export type View = Answer<"resources">;
export type Request = View["requests"][number];
export type Deployment = View["items"][number];

export const STEPS: Record<Deployment["step"], [words: string, tone: Tone]> = {
  standby: ["On standby", "neutral"],
  dispatched: ["No answer yet", "warning"],
  acknowledged: ["Acknowledged", "info"],
  declined: ["Declined", "danger"],
  silent: ["Did not answer", "danger"],
  assembled: ["Assembled", "info"],
  "en-route": ["En route", "info"],
  "on-scene": ["On scene", "good"],
  released: ["Released", "neutral"],
  cleared: ["Cleared", "neutral"],
};

export const FORCES = {
  als: "ALS task force",
  bls: "BLS task force",
  mixed: "Mixed task force",
  ambulance: "Single ambulance",
  bus: "Bus",
  communications: "Communication unit",
};

export const supplies = (used: Record<string, number>): string =>
  Object.entries(used)
    .map(([item, number]) => `${number} ${item}`)
    .join(", ");
