import { waiting } from "../../api/outbox";
import { isDispatching } from "../../api/rights";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { Done } from "../../design/Grid";
import { Muted } from "../../design/Muted";
import { Empty, Panel } from "../../design/Panel";
import { capital } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import { Ask } from "../../slots/Ask";
import type { Feature, InIncident } from "../../slots/feature";

type Update = Answer<"updates">["items"][number];

const KINDS: Record<Update["kind"], string> = {
  hazard: "Hazard warning",
  plume: "Plume warning",
  staging: "Staging",
  other: "Important update",
};

const unheard = ({ recipients }: Update) => recipients.filter(({ acknowledged_at }) => !acknowledged_at);

const acknowledge = (incident: string, update: string, hospital: string | null) =>
  enter("acknowledge-update", { incident, update, hospital }, "Update acknowledged");

/** With no hospital, it is the scene's. The oldest comes first, so that they are read in order. */
function UpdateAsk({ incident, hospital }: InIncident & { hospital?: string }) {
  const sent = waiting("acknowledge-update").map(({ update }) => update);
  const update = useView("updates", { incident: incident.id })?.items.findLast(
    (each) => !sent.includes(each.id) && unheard(each).some((recipient) => recipient.hospital === (hospital ?? null)),
  );
  if (!update || incident.status !== "open") return null;
  return (
    <Ask key={update.id} incident={incident} title={KINDS[update.kind]}>
      <p class="said">{update.text}</p>
      <Button kind="primary" large icon="check" onClick={() => acknowledge(incident.id, update.id, hospital ?? null)}>
        Acknowledge
      </Button>
      {!hospital && <Muted />}
    </Ask>
  );
}

function Recipients({ incident, id }: { incident: string; id: string }) {
  const update = useView("updates", { incident })?.items.find((each) => (id ? each.id === id : unheard(each).length));
  if (!update) return <Empty>Everyone has acknowledged.</Empty>;
  return (
    <>
      <p>
        <b>{update.text}</b>
      </p>
      <ul class="list boxed">
        {update.recipients.map(({ hospital, name, acknowledged_at }) => (
          <li key={hospital} class="row">
            <span class="grow">{capital(name)}</span>
            {acknowledged_at ? (
              <Done at={acknowledged_at} />
            ) : (
              <Button label={`Told them: ${name}`} onClick={() => acknowledge(incident, update.id, hospital)}>
                Told them
              </Button>
            )}
          </li>
        ))}
      </ul>
    </>
  );
}

function Updates({ incident, only }: InIncident & { only: (update: Update) => unknown }) {
  const updates = useView("updates", { incident: incident.id })?.items.filter(only);
  if (!updates?.length) return null;
  return (
    <Panel title="Important updates" flush>
      <ul class="list">
        {updates.map((update) => (
          <li key={update.id} class="row">
            <span class="grow">
              <b>{update.text}</b>
              <small>
                {KINDS[update.kind]} · <Age of={update.at} />
              </small>
            </span>
            {isDispatching() && (
              <Button onClick={() => openCommand("acknowledge-update", { incident: incident.id, update: update.id })}>
                {update.recipients.length - unheard(update).length} of {update.recipients.length} have it
              </Button>
            )}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

const addressed = (hospital: string) => (update: Update) =>
  update.recipients.some((each) => each.hospital === hospital);

export default {
  order: 10,
  board: [
    {
      view: "updates",
      place: "lead",
      Shown: (props) => <Updates {...props} only={(update) => unheard(update).length} />,
    },
    { view: "updates", Shown: (props) => <Updates {...props} only={(update) => !unheard(update).length} /> },
  ],
  hospital: [
    { view: "updates", place: "lead", Shown: UpdateAsk },
    { view: "updates", Shown: (props) => <Updates {...props} only={addressed(props.hospital)} /> },
  ],
  scene: [
    { view: "updates", place: "lead", Shown: UpdateAsk },
    { view: "updates", Shown: (props) => <Updates {...props} only={Boolean} /> },
  ],
  commands: {
    "announce-update": {
      words: "Announce an important update",
      Form: ({ given }) => (
        <Generated
          command="announce-update"
          given={given}
          labels={{ text: "What has changed", hospitals: "Only these hospitals" }}
          action="Announce it"
        />
      ),
    },
    "acknowledge-update": {
      words: "Who has the update",
      Form: ({ given }) => (
        <Recipients incident={given.incident} id={`${given.update ?? given.matter?.replace("update:", "") ?? ""}`} />
      ),
    },
  },
} satisfies Feature;
