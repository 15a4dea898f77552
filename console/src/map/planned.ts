import { useView } from "../api/views";
import { total } from "../design/Triage";

/** How many more patients the scene's plan gives each hospital. */
export function usePlanned(incident: string): Record<string, number> {
  const shares = useView("scene-plan", { incident })?.items ?? [];
  return Object.fromEntries(shares.map(({ hospital, counts }) => [hospital, total(counts)]));
}
