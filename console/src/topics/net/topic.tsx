import { waiting } from "../../api/outbox";
import { Age, Due } from "../../design/Clock";
import { CapacityForm } from "../../entries/HospitalForms";
import { useCapacity } from "../../incident/capacity";
import { Ask } from "../../procedures/Ask";
import type { AtHospital, Topic } from "../../procedures/topic";
import { AskFirst, Net, netForm, netWhen } from "./Net";
import { AnswerForm, Proposals, ProposeForm } from "./Proposals";
import { Scenes, WaitingForm } from "./Scenes";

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
  order: 20,
  board: [
    { view: "proposals", place: "lead", Shown: Proposals },
    { view: "net", place: "lead", Shown: netWhen(true) },
    { view: "net", Shown: netWhen(false) },
    { view: "scenes", Shown: Scenes },
  ],
  scene: [
    { view: "net", place: "lead", Shown: AskFirst },
    { view: "proposals", place: "lead", Shown: Proposals },
    { view: "scenes", Shown: Scenes },
    { view: "net", Shown: Net },
  ],
  hospital: [{ place: "lead", Shown: FreshCounts }],
  commands: {
    "hand-over-net": { words: "Hand over the net", Form: netForm("hand-over-net") },
    "take-net": { words: "Take the net" },
    "set-decider": { words: "Who chooses destinations", Form: netForm("set-decider") },
    "record-closing-step": { words: "Step toward closing", Form: netForm("record-closing-step") },
    "propose-destination": { words: "Propose a destination", Form: ProposeForm },
    "answer-proposal": { words: "Answer", Form: AnswerForm },
    "relay-inbound": { words: "Relay again" },
    "add-scene": { words: "Add a scene" },
    "report-waiting": { words: "Patients waiting", Form: WaitingForm },
    "request-counts": { words: "Ask for fresh counts" },
    "request-standby": { words: "Ask one more to stand by" },
  },
} satisfies Topic;
