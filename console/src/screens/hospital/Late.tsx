import { waiting } from "../../api/outbox";
import { go } from "../../api/route";
import type { Incident } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { Counts } from "../../design/Triage";
import { enter } from "../../forms/CommandForm";
import { Patients, Progress } from "../../incident/TripLine";
import { Ask } from "../../slots/Ask";

interface Props {
  incident: Incident;
  hospital: string;
  /** This incident is the one on the screen. */
  shown: boolean;
}

/** A unit that is on the road though its incident has closed. Only its own hospital is told. */
export function Late({ incident, hospital, shown }: Props) {
  const about = { incident: incident.id, hospital };
  const coming = useView("trips", about)?.items.filter(
    (trip) => trip.hospital === hospital && trip.state === "en-route",
  );
  const heard = waiting("acknowledge-inbound").map(({ trip }) => trip);
  const trip = coming?.find(({ id, late, acknowledged }) => late && !acknowledged && !heard.includes(id));
  if (!trip) {
    const show = <Button onClick={() => go("incidents", incident.id)}>Show</Button>;
    return coming?.length && !shown ? (
      <Notice tone="warning" action={show}>
        A patient from {incident.location.text} is still on the way to you.
      </Notice>
    ) : null;
  }
  const acknowledge = () => enter("acknowledge-inbound", { ...about, trip: trip.id }, `${trip.unit} acknowledged`);
  return (
    <Ask incident={incident} title="A late patient is coming">
      <p class="said">
        {trip.unit} <Counts of={trip.counts} />
      </p>
      <p>
        The incident is closed, and this unit is <Progress trip={trip} />.
      </p>
      <Patients patients={trip.patients} />
      <Button kind="primary" large icon="check" onClick={acknowledge}>
        Acknowledge
      </Button>
    </Ask>
  );
}
