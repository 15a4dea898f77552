import { useState } from "preact/hooks";
import type { Capacity, Trip } from "../../api/types";
import { Button, RowButton } from "../../design/Button";
import { Empty } from "../../design/Panel";
import { namesFrom } from "../../incident/hospitals";
import { TripLine } from "../../incident/TripLine";
import { openTrip } from "./offers";

const FIRST = 20;

interface Props {
  incident: string;
  trips?: Trip[];
  hospitals?: Capacity[];
  none: string;
}

/** Trips, newest first. Each opens what can be done about it. */
export function TripList({ incident, trips, hospitals, none }: Props) {
  const [all, setAll] = useState(false);
  const name = namesFrom(hospitals);
  if (!trips?.length) return <Empty>{trips && none}</Empty>;
  return (
    <>
      <ul class="list">
        {trips
          .slice(all ? 0 : -FIRST)
          .reverse()
          .map((trip) => (
            <RowButton key={trip.id} onClick={() => openTrip(incident, trip, name(trip.hospital))}>
              <TripLine trip={trip} to={name(trip.hospital)} />
            </RowButton>
          ))}
      </ul>
      {!all && trips.length > FIRST && (
        <Button kind="plain" onClick={() => setAll(true)}>
          Show all {trips.length}
        </Button>
      )}
    </>
  );
}
