/** Matching the tags that are read to the patients of a load. No tag is dropped, and none is put on by a guess. */
import type { Category, Patient } from "../api/types";

const plain = (tag?: string | null) => tag?.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export const sameTag = (a?: string | null, b?: string | null): boolean => Boolean(a) && plain(a) === plain(b);

/** One patient for each tag: the last that is given. */
export const byTag = (patients: Patient[]): Patient[] => [
  ...new Map(patients.map((patient) => [plain(patient.tag), patient])).values(),
];

export interface Reading<P> {
  load: P[];
  /** The medic must say whose tag it is. */
  unplaced?: boolean;
  /** What the medic should know of what was done. */
  remark?: string;
}

/** `triaged` is what triage recorded under this tag, and `aboard` makes a new member of the load. */
export function readTag<P extends Patient>(
  load: P[],
  tag: string,
  triaged: Patient | undefined,
  aboard: (patient: Patient) => P,
): Reading<P> {
  if (load.some((patient) => sameTag(patient.tag, tag))) return { load, remark: `Tag ${tag} is already in this load.` };
  const untagged = load.filter((patient) => !patient.tag);
  const alike = new Set(untagged.map(({ category }) => category)).size === 1;
  const wearer = untagged.find(({ category }) => category === triaged?.category) ?? (alike ? untagged[0] : undefined);
  if (!wearer) return triaged && !untagged.length ? { load: [...load, aboard(triaged)] } : { load, unplaced: true };
  const { category = wearer.category, needs, sex } = triaged ?? {};
  const { age, age_text } = (wearer.age ?? wearer.age_text ?? null) !== null ? wearer : (triaged ?? wearer);
  const tagged = {
    ...wearer,
    tag,
    category,
    needs: wearer.needs ?? needs,
    age,
    age_text,
    sex: wearer.sex ?? sex,
  };
  return {
    load: load.map((patient) => (patient === wearer ? tagged : patient)),
    remark: category === wearer.category ? undefined : recolored(tag, category, wearer.category),
  };
}

const recolored = (tag: string, triaged: Category, tapped: Category) =>
  `Triage made tag ${tag} ${triaged}, so it is loaded as ${triaged} and not ${tapped}. If that is wrong, tap the patient to change it.`;
