/** What shows each view that a position or a worksheet names. */
import type { FunctionComponent } from "preact";
import { useView } from "../../api/views";
import { Panel } from "../../design/Panel";
import { Air } from "../air/Air";
import { Deaths } from "../field/Deaths";
import { Tagged } from "../field/Tagged";
import { Teams } from "../field/Teams";
import { Resources } from "../resources/Resources";
import { Accountability } from "../staging/Accountability";
import { Staging } from "../staging/Staging";
import { TripList } from "../trips/TripList";
import { Holders } from "./Holders";

type Tool = { title: string; Shown: FunctionComponent<{ incident: string; working?: boolean }> };

export const TOOLS: Record<string, Tool | undefined> = {
  staging: { title: "Staging", Shown: Staging },
  accountability: { title: "Crews", Shown: Accountability },
  triage: { title: "Teams", Shown: Teams },
  tagged: { title: "Tags", Shown: Tagged },
  deaths: { title: "Deaths", Shown: Deaths },
  air: { title: "Air", Shown: Air },
  positions: { title: "Positions", Shown: Holders },
  resources: { title: "Aid", Shown: ({ incident }) => <Resources incident={{ id: incident }} /> },
  trips: { title: "Sent", Shown: Sent },
};

function Sent({ incident }: { incident: string }) {
  const [trips, hospitals] = [useView("trips", { incident })?.items, useView("capacity", { incident })?.items];
  return (
    <Panel title="Sent" flush>
      <TripList incident={incident} trips={trips} hospitals={hospitals} none="No unit has left yet." />
    </Panel>
  );
}
