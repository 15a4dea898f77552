import { waiting } from "../../api/outbox";
import { Age, Due } from "../../design/Clock";
import { useCapacity } from "../../incident/capacity";
import { Ask } from "../../slots/Ask";
import type { AtHospital, Feature } from "../../slots/feature";
import { CapacityForm } from "../capacity/forms";

/** The first counts are asked for by the hospital's own screen. */
function FreshCounts({ incident, hospital }: AtHospital) {
  const row = useCapacity(incident.id).find((each) => each.hospital === hospital);
  const sent = waiting("report-capacity").some((fields) => fields.incident === incident.id);
  if (!row?.reported_at || !row.counts_due_at || sent) return null;
  return (
    <Ask incident={incident} title="Fresh counts, please" chime={`counts ${row.counts_due_at}`}>
      <p>
        <b>
          Due <Due at={row.counts_due_at} />.
        </b>{" "}
        Your last were sent <Age of={row.reported_at} />.
      </p>
      <CapacityForm incident={incident.id} row={row} />
    </Ask>
  );
}

export default {
  order: 22,
  hospital: [{ place: "lead", Shown: FreshCounts }],
  commands: {
    "request-counts": { words: "Ask for fresh counts" },
    "request-standby": { words: "Ask one more to stand by" },
  },
} satisfies Feature;
