import { Empty } from "../../design/Panel";
import { useChime } from "../../design/sound";
import type { ScreenContext } from "../../slots/screen";
import { BetweenIncidents } from "./BetweenIncidents";
import { Board } from "./Board";

export function Dispatcher({ open, late, chosen, incident, problem }: ScreenContext) {
  useChime(open?.map(({ id }) => id) ?? []);
  if (incident) return <Board key={incident.id} incident={incident} />;
  if (chosen || !open) return problem ? null : <Empty>Waiting for the center…</Empty>;
  return <BetweenIncidents open={open} late={late} />;
}
