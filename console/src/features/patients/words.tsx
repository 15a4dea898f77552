/** How a patient is put into words, on a hospital's screen and on a liaison's. */
import { account } from "../../api/identity";
import type { Answer } from "../../api/types";
import { Badge } from "../../design/Badge";
import { typedAge } from "../../incident/words";

export type Row = Answer<"patients">["items"][number];

export const DISPOSITIONS: Record<NonNullable<Row["disposition"]>, string> = {
  emergency: "In the emergency department",
  surgery: "In surgery",
  "intensive-care": "In intensive care",
  admitted: "Admitted",
  discharged: "Discharged",
  transferred: "Transferred outside the net",
  left: "Left without discharge",
  died: "Died",
};

export const SEXES = [
  ["", "Not known"],
  ["female", "Female"],
  ["male", "Male"],
  ["other", "Other"],
] as const;

export const joined = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(" · ");

export function ageAndSex(person: Pick<Row, "age" | "sex"> & { age_text?: string | null }): string {
  return [person.sex !== "unknown" && person.sex, typedAge(person).replace(/^(?=\d)/, "aged ")]
    .filter(Boolean)
    .join(", ");
}

/** A link is shown no names. */
export const hasUnseenName = ({ name, identity }: Row): boolean =>
  Boolean(account.value?.incident) && !name && identity !== "unknown";

export function whereabouts({ whereabouts, disposition }: Pick<Row, "whereabouts" | "disposition">, hospital: string) {
  if (whereabouts === "scene") return "Tagged at the scene";
  if (disposition) return `${hospital}: ${DISPOSITIONS[disposition].toLowerCase()}`;
  return whereabouts === "arrived" ? `At ${hospital}` : `On the way to ${hospital}`;
}

export function Identity({ of }: { of: Row["identity"] }) {
  if (of === "unknown") return <Badge>Unidentified</Badge>;
  return of === "confirmed" ? (
    <Badge tone="good" icon="check">
      Confirmed
    </Badge>
  ) : (
    <Badge tone="warning">Presumed</Badge>
  );
}

/** Whether every word that was typed is in the row, whatever its accents. */
export function fits(row: Row, typed: string): boolean {
  const plain = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const known = plain(joined(row.alias, row.name, row.tag, ...row.merged.map(({ alias }) => alias)));
  return plain(typed)
    .split(/\s+/)
    .every((word) => known.includes(word));
}
