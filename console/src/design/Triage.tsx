import type { Category, Tally } from "../api/types";

export const TRIAGE: Record<Category, { letter: string; name: string; meaning: string }> = {
  red: { letter: "R", name: "Red", meaning: "Immediate" },
  yellow: { letter: "Y", name: "Yellow", meaning: "Delayed" },
  green: { letter: "G", name: "Green", meaning: "Minor" },
  gray: { letter: "Gy", name: "Gray", meaning: "Expectant" },
  black: { letter: "B", name: "Black", meaning: "The dead" },
};
/** Every one that there is. `useCategories` gives those to offer. */
export const CATEGORIES = Object.keys(TRIAGE) as Category[];

export function tallyBy(count: (category: Category) => number): Tally {
  return {
    red: count("red"),
    yellow: count("yellow"),
    green: count("green"),
    gray: count("gray"),
    black: count("black"),
  };
}

export const total = (tally: Tally): number => tally.red + tally.yellow + tally.green + tally.gray + tally.black;

export const sum = (tallies: Tally[]): Tally =>
  tallyBy((category) => tallies.reduce((all, tally) => all + tally[category], 0));

export const tallyOf = (patients: { category: Category }[]): Tally =>
  tallyBy((category) => patients.filter((patient) => patient.category === category).length);

export function inWords(tally: Tally): string {
  const present = CATEGORIES.filter((category) => tally[category]);
  return present.map((category) => `${tally[category]} ${category}`).join(", ") || "none";
}

/** A category always carries its letter, because color alone fails in sunlight and for the color-blind. */
export function Triage({ category, count }: { category: Category; count?: number }) {
  return (
    <span class={`triage ${category}`} role="img" aria-label={`${count ?? ""} ${category}`.trim()}>
      {`${count ?? ""} ${TRIAGE[category].letter}`.trim()}
    </span>
  );
}

interface CountsProps {
  of: Tally;
  /** Categories that are shown even at zero. */
  always?: Category[];
  none?: string;
}

export function Counts({ of, always = [], none }: CountsProps) {
  const shown = CATEGORIES.filter((category) => of[category] || always.includes(category));
  if (!shown.length) return <span class="quiet">{none}</span>;
  return (
    <span class="tally">
      {shown.map((category) => (
        <Triage key={category} category={category} count={of[category]} />
      ))}
    </span>
  );
}
