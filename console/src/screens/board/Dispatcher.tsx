import { Empty } from "../../design/Panel";
import type { Situation } from "../../shell/situation";
import { useChime } from "../../shell/sound";
import { Board } from "./Board";
import { Desk } from "./Desk";

export function Dispatcher({ open, late, chosen, incident, problem }: Situation) {
  useChime(open?.map(({ id }) => id) ?? []);
  if (incident) return <Board key={incident.id} incident={incident} />;
  if (chosen || !open) return problem ? null : <Empty>Waiting for the center…</Empty>;
  return <Desk open={open} late={late} />;
}
