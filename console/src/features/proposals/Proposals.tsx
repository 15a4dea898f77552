import { useRef, useState } from "preact/hooks";
import { newKey } from "../../api/intention";
import { waiting } from "../../api/outbox";
import { isDispatching } from "../../api/rights";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { Field } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { useChime } from "../../design/sound";
import { Counts } from "../../design/Triage";
import { CommandForm, enter } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { Colors, type Drafted, drafted, Load, undrafted } from "../../forms/Load";
import { namesFrom } from "../../incident/hospitals";
import type { Given, InIncident } from "../../slots/feature";
import { Destinations } from "../advice/Destinations";
import { sceneOf } from "../trips/Origin";

type Proposal = Answer<"proposals">["items"][number];

function useProposals(incident: string) {
  const view = useView("proposals", { incident });
  return { rows: view?.items ?? [], name: namesFrom(useView("capacity", { incident })?.items) };
}

export function Proposals({ incident: { id: incident, status } }: InIncident) {
  const { rows, name } = useProposals(incident);
  const answering = isDispatching();
  useChime(answering ? [] : rows.flatMap(({ id, destination }) => (destination ? [`${id} ${destination}`] : [])));
  if (!rows.length || status !== "open") return null;
  return (
    <Panel title="Proposed destinations" note={rows.length} flush>
      <ul class="list">
        {rows.map((row) => {
          const { id, unit, proposed, destination } = row;
          return (
            <li key={id} class="row">
              <span class="grow">
                <b>{unit}</b> <Counts of={row.counts} />{" "}
                {(destination ?? proposed) ? `to ${name(destination ?? proposed ?? "")}` : "needs a destination"}
                <small>
                  {!destination
                    ? "Waiting for Net Control"
                    : row.concurred
                      ? "Net Control concurs"
                      : `Named by Net Control${row.reason ? `: ${row.reason}` : ""}`}{" "}
                  · <Age of={row.at} />
                </small>
              </span>
              {destination && (
                <Departed incident={incident} row={row} hospital={destination} name={name(destination)} />
              )}
              {!destination && answering && proposed && (
                <Button
                  kind="primary"
                  label={`Concur: ${unit}`}
                  onClick={() =>
                    enter("answer-proposal", { incident, proposal: id }, `${unit} goes to ${name(proposed)}`)
                  }
                >
                  Concur
                </Button>
              )}
              {!destination && answering && (
                <Button
                  kind={proposed ? undefined : "primary"}
                  onClick={() => openCommand("answer-proposal", { incident, proposal: id }, unit)}
                >
                  {proposed ? "Elsewhere" : "Choose"}
                </Button>
              )}
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}

function Departed({
  incident,
  row,
  hospital,
  name,
}: {
  incident: string;
  row: Proposal;
  hospital: string;
  name: string;
}) {
  const { unit, patients } = row;
  const [trip] = useState(newKey);
  if (waiting("record-departure").some((fields) => fields.incident === incident && fields.unit === unit)) {
    return <Badge icon="clock">Departed</Badge>;
  }
  const leave = () =>
    enter(
      "record-departure",
      { incident, unit, hospital, patients, trip, scene: sceneOf(incident) },
      `${unit} left for ${name}`,
    );
  return (
    <Button kind={isDispatching() ? undefined : "primary"} label={`Departed: ${unit}`} onClick={leave}>
      Departed
    </Button>
  );
}

export function AnswerForm({ given }: { given: Given }) {
  const { incident } = given;
  const { rows, name } = useProposals(incident);
  const [chosen, setChosen] = useState<string>();
  // With none named it takes the first that waits, and keeps to it even if someone else answers it meanwhile.
  const wanted = useRef(given.proposal ?? given.matter?.replace("proposal:", ""));
  wanted.current ??= rows.find(({ destination }) => !destination)?.id;
  const row = rows.find(({ id }) => id === wanted.current);
  if (!row) return <Empty>No proposal is waiting.</Empty>;
  const hospital = chosen ?? row.proposed ?? "";
  const concurs = hospital === row.proposed;
  return (
    <CommandForm
      command="answer-proposal"
      action={concurs ? `Concur with ${name(hospital)}` : hospital ? `Name ${name(hospital)}` : "Choose a hospital"}
      disabled={!hospital}
      pinned
      untimed
      entry={() => [
        { incident, proposal: row.id, hospital: concurs ? undefined : hospital },
        `${row.unit} goes to ${name(hospital)}`,
      ]}
    >
      <p>
        <b>{row.unit}</b> <Counts of={row.counts} />
      </p>
      <Destinations incident={incident} patients={row.patients} chosen={hospital} onChoose={setChosen} />
      {row.proposed && !concurs && (
        <Field label="Reason" name="reason" required maxLength={2000} hint="This is read on the air." />
      )}
    </CommandForm>
  );
}

export function ProposeForm({ given: { incident } }: { given: Given }) {
  const [load, setLoad] = useState<Drafted[]>([]);
  const [hospital, setHospital] = useState("");
  return (
    <CommandForm
      command="propose-destination"
      action={!load.length ? "Tap a color to begin" : hospital ? "Propose it" : "Ask Net Control to choose"}
      disabled={!load.length}
      pinned
      untimed
      entry={(filled) => {
        const patients = undrafted(load);
        return [
          { incident, unit: filled.exact("unit"), patients, hospital: hospital || undefined },
          `${filled.exact("unit")} put to Net Control`,
        ];
      }}
    >
      <Field label="Unit" name="unit" required maxLength={200} />
      <Colors incident={incident} verb="Add" load={load} onTap={(category) => setLoad([...load, drafted(category)])} />
      <Load incident={incident} load={load} onChange={setLoad} onAir />
      {load.length > 0 && (
        <Destinations
          incident={incident}
          patients={load}
          scene={sceneOf(incident)}
          chosen={hospital}
          onChoose={setHospital}
        />
      )}
    </CommandForm>
  );
}
