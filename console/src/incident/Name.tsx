/** Says which incident a form, a confirmation or a waiting entry is about. */
import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { mayRead } from "../api/rights";
import type { Incident } from "../api/types";
import { useView } from "../api/views";
import { ModeBadge } from "./Mode";

type Named = Pick<Incident, "id" | "mode"> & { location: { text: string } };

const known = signal<Record<string, Named>>({});

/** For a screen that lists incidents. They stay known, since an entry may outlast its incident's place in a list. */
export function useNames(incidents: Named[]): void {
  useLayoutEffect(() => {
    known.value = { ...known.peek(), ...Object.fromEntries(incidents.map((incident) => [incident.id, incident])) };
  }, [incidents.map(({ id, mode, location }) => `${id} ${mode} ${location.text}`).join()]);
}

export function IncidentName({ id }: { id: unknown }) {
  const listed = known.value[`${id}`];
  const fetched = useView("incident", id && !listed && mayRead("incident") ? { incident: `${id}` } : undefined);
  const incident = listed ?? fetched;
  if (!incident) return null;
  return (
    <span class="incident-name">
      <ModeBadge mode={incident.mode} /> <span>{incident.location.text}</span>
    </span>
  );
}
