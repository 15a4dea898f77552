import { useState } from "preact/hooks";
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { Counters } from "../../design/Counters";
import { useOwnDialog } from "../../design/Dialog";
import { Select } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { Counts } from "../../design/Triage";
import { CommandForm, enter } from "../../forms/CommandForm";
import { openCommand } from "../../forms/commands";
import { useRoomCategories } from "../../incident/categories";
import type { Given, InIncident } from "../../slots/feature";
import { useHasRadio } from "./Channels";
import { Play } from "./Sound";

type Row = Answer<"radio-queue">["heard"][number];

const dismiss = (incident: string, heard: string) => enter("dismiss-heard", { incident, heard }, "Dismissed");

export function Heard({ incident: { id: incident } }: InIncident) {
  const rows = useView("radio-queue", { incident })?.heard ?? [];
  const categories = useRoomCategories(incident);
  if (!useHasRadio(incident)) return null;
  return (
    <Panel title="Heard on the air" flush>
      {rows.length === 0 && <Empty>Nothing yet.</Empty>}
      <ol class="list">
        {rows.map((row) => (
          <li class="radio-line" key={row.id}>
            <p>
              <small>
                <Time at={row.time} />
              </small>{" "}
              {row.text} {row.unconfirmed && <Counts of={row.unconfirmed} always={categories} />}
            </p>
            <div class="row">
              <Play incident={incident} entry={row.id} of={row.text} />
              {row.open && <Verdicts incident={incident} row={row} />}
            </div>
          </li>
        ))}
      </ol>
    </Panel>
  );
}

function Verdicts({ incident, row: { id, unconfirmed } }: { incident: string; row: Row }) {
  return (
    <>
      <Button kind="primary" onClick={() => enter("accept-heard", { incident, heard: id }, "Accepted")}>
        {unconfirmed ? "Accept counts" : "Accept answer"}
      </Button>
      <Button onClick={() => openCommand("accept-heard", { incident, matter: `heard:${id}` })}>Correct</Button>
      <Button kind="plain" onClick={() => dismiss(incident, id)}>
        Dismiss
      </Button>
    </>
  );
}

export function Settle({ given: { incident, matter } }: { given: Given }) {
  const row = useView("radio-queue", { incident })?.heard.find(({ id }) => `heard:${id}` === matter);
  const calls = useView("roll-call", { incident })?.items;
  const categories = useRoomCategories(incident);
  const close = useOwnDialog();
  const [chosen, choose] = useState<string>();
  if (!row || !calls) return <Empty>Nothing heard waits for you.</Empty>;
  const options = calls.map(({ hospital, name }) => [hospital, name] as const);
  const hospital = chosen ?? row.speaker ?? "";
  return (
    <CommandForm
      command="accept-heard"
      action="Accept"
      untimed
      entry={(filled) => {
        const hasCounts = row.unconfirmed || categories.some((category) => filled.text(category));
        const counts = hasCounts ? filled.counts() : undefined;
        return [{ incident, heard: row.id, hospital, counts }, "Accepted"];
      }}
    >
      <p>{row.text}</p>
      <div class="row">
        <Play incident={incident} entry={row.id} of={row.text} />
        <Button kind="plain" onClick={() => dismiss(incident, row.id).then(close)}>
          Dismiss
        </Button>
      </div>
      <Select label="Who spoke" value={hospital} onChoose={choose} options={options} />
      <Counters
        legend="It can take (leave empty if it gave no counts)"
        categories={categories}
        from={row.unconfirmed}
      />
    </CommandForm>
  );
}
