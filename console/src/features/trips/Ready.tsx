/** What the scene already knows of a departure: who is tagged, which units are called up, and whether any can fly. */
import { useState } from "preact/hooks";
import { waiting } from "../../api/outbox";
import type { Patient } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Choices } from "../../design/Field";
import { More } from "../../design/Panel";
import { Triage } from "../../design/Triage";
import { optionsOf } from "../../design/words";
import { type Drafted, drafted } from "../../forms/Load";
import { byTag, sameTag } from "../../forms/tags";

const WAYS = { road: "By road", air: "By air" };

export const fromTriage = ({ category, tag, needs, age, age_text, sex }: Patient) =>
  drafted(category, { tag, needs, age, age_text, sex });

export function useReady(incident: string, load: Drafted[], onChange: (load: Drafted[]) => void) {
  const views = useView("incident", { incident })?.views ?? [];
  const about = (view: string) => (views.includes(view) ? { incident } : undefined);
  const rows = useView("tagged", about("tagged"))?.items ?? [];
  const units = useView("staging", about("staging"))?.items ?? [];
  const [way, setWay] = useState<keyof typeof WAYS>("road");

  const here = ({ incident: where }: { incident: string }) => where === incident;
  const taken = [
    ...load,
    ...waiting("record-departure")
      .filter(here)
      .flatMap(({ patients }) => patients),
  ];
  const unsent: Patient[] = waiting("tag-patient").filter(here);
  const known = [...rows.filter(({ hospital }) => !hospital).map(({ patient }) => patient), ...unsent];
  const tagged = byTag(known).filter(({ tag }) => !taken.some((patient) => sameTag(patient.tag, tag)));
  const living = tagged.filter(({ category }) => category !== "black");
  const take = (patient: Patient) => onChange([...load, fromTriage(patient)]);
  const mayFly = views.includes("air") || units.some(({ unit_class }) => unit_class === "helicopter");

  return {
    byAir: way === "air" || undefined,
    /** What triage last recorded under a tag, even if that patient is thought to have left. */
    triaged: (tag?: string | null) =>
      [...rows.map(({ patient }) => patient), ...unsent].findLast((patient) => sameTag(patient.tag, tag)),
    tagged: living.length > 0 && (
      <More title={`${living.length} tagged and waiting`}>
        <div class="row">
          {living.map((patient) => (
            <Button
              key={patient.tag}
              label={`Load tag ${patient.tag}, ${patient.category}`}
              onClick={() => take(patient)}
            >
              <Triage category={patient.category} /> {patient.tag}
            </Button>
          ))}
        </div>
      </More>
    ),
    /** Suggestions for a field with `list="called-up"`. */
    units: (
      <datalist id="called-up">
        {units.map(({ unit, state }) => state === "loading" && <option key={unit} value={unit} />)}
      </datalist>
    ),
    way: mayFly && (
      <Choices legend="How it goes" name="way" even options={optionsOf(WAYS)} chosen={[way]} onChoose={setWay} />
    ),
  };
}
