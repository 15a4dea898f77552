import type { Feature } from "../../slots/feature";
import { Forecast } from "./Forecast";
import { ClearsAt, ScenePlan } from "./ScenePlan";
import "./plan.css";

export default {
  order: 20,
  folds: [{ title: "Plan", Count: ClearsAt, Shown: ScenePlan }],
  hospital: [{ Shown: Forecast }],
} satisfies Feature;
