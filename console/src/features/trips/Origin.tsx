/** What a departure adds when an incident has several scenes, or is an evacuation. */
import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import type { Patient } from "../../api/types";
import { useView } from "../../api/views";
import { Choices, Flag, type Options } from "../../design/Field";
import type { Filled } from "../../design/Form";
import { capital } from "../../design/words";

/** A crew stays at its scene, so the choice outlasts one vehicle. */
const scenes = signal<Record<string, string>>({});
const DECLARED = " ";

export const sceneOf = (incident: string): string | undefined => scenes.value[incident]?.trim() || undefined;

export function useOrigin(incident: string, firstBed?: string) {
  const views = useView("incident", { incident })?.views ?? [];
  const places = useView("scenes", views.includes("scenes") ? { incident } : undefined)?.items ?? [];
  const evacuation = useView("evacuation", views.includes("evacuation") ? { incident } : undefined);
  const [bed, setBed] = useState(firstBed);
  const scene = places.find((place) => place.scene === sceneOf(incident))?.scene ?? undefined;
  const needs = evacuation?.urgency === "stable" ? evacuation.items : [];
  const beds: Options = needs.map(({ category, name }) => [category, capital(name)]);
  const fields = (
    <>
      {places.length > 1 && (
        <Choices
          legend="Leaving from"
          name="scene"
          options={places.map((place) => [place.scene ?? DECLARED, place.scene ?? place.location.text])}
          chosen={[scene ?? DECLARED]}
          onChoose={(chosen) => {
            scenes.value = { ...scenes.value, [incident]: chosen };
          }}
        />
      )}
      {beds.length > 0 && (
        <Choices legend="Bed needed" name="bed" options={beds} chosen={[bed ?? ""]} onChoose={setBed} />
      )}
      {evacuation && <Flag label="Medical records go with them" name="records_aboard" />}
    </>
  );
  return {
    scene,
    beds,
    fields,
    /** Gives the load's bed category to each patient who has none of their own. */
    bedded: <P extends Patient>(load: P[]): P[] => load.map((patient) => ({ ...patient, bed: patient.bed ?? bed })),
    read: (filled: Filled) => ({ scene, records_aboard: filled.all("records_aboard").length > 0 }),
  };
}
