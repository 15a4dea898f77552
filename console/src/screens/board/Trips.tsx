import { useState } from "preact/hooks";
import type { Capacity, Trip } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Panel } from "../../design/Panel";
import { Tabs } from "../../design/Tabs";
import { departureOffer } from "../../features/trips/offers";
import { TripList } from "../../features/trips/TripList";

interface Props {
  incident: string;
  moving: Trip[];
  hospitals: Capacity[];
}

export function Trips({ incident, moving, hospitals }: Props) {
  const [state, setState] = useState<Trip["state"]>("en-route");
  const arrived = useView("trips", state === "arrived" ? { incident, state } : undefined)?.items;
  const actions = (
    <>
      <Tabs tabs={{ "en-route": `En route ${moving.length}`, arrived: "Arrived" }} shown={state} onShow={setState} />
      <Button kind="plain" icon="plus" label="Record a departure" onClick={departureOffer(incident).open} />
    </>
  );
  return (
    <Panel title="Trips" actions={actions} flush class="board-trips">
      <TripList
        key={state}
        incident={incident}
        trips={state === "arrived" ? arrived : moving}
        hospitals={hospitals}
        none={state === "arrived" ? "No unit has arrived." : "No unit is on the road."}
      />
    </Panel>
  );
}
