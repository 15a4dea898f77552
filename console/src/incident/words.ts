import type { Capability, Incident, Mode, Patient } from "../api/types";

export const MODES: Record<Mode, string> = { actual: "Actual", drill: "Drill", test: "Test" };

export const TYPES: Record<Incident["type"], string> = {
  trauma: "Trauma",
  medical: "Medical",
  hazmat: "Hazmat",
  burn: "Burn",
  evacuation: "Evacuation",
  ndms: "NDMS",
  other: "Other",
};

export const CAPABILITIES: Record<Capability, string> = {
  surgery: "Surgery in 30 min",
  neuro: "Neuro",
  burn: "Burn",
  pediatric: "Pediatric",
  ob: "Obstetrics",
  decon: "Decon",
};

export const NEEDS: Record<Capability, string> = { ...CAPABILITIES, surgery: "Surgery", decon: "Contaminated" };

export function describe({ tag, age, sex, needs = [], complaint, name, bed }: Patient): string {
  const years = typeof age === "number" && `${age} y`;
  return [tag && `Tag ${tag}`, name, years, sex, ...needs.map((need) => NEEDS[need]), bed && `${bed} bed`, complaint]
    .filter(Boolean)
    .join(" · ");
}
