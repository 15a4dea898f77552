import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { RowButton } from "../../design/Button";
import { Age } from "../../design/Clock";
import { Counters } from "../../design/Counters";
import { openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { Counts, inWords } from "../../design/Triage";
import { CommandForm } from "../../forms/CommandForm";
import { Actions } from "../../forms/commands";
import { useCategories } from "../../incident/categories";

type Team = Answer<"triage">["items"][number];

export function Teams({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("triage", { incident });
  return (
    <Panel title="Triage teams" note={view && <Counts of={view.total} />} flush class={working ? "gloved" : ""}>
      {!view?.items.length && <Empty>No team has given its counts.</Empty>}
      <ul class="list">
        {view?.items.map((row) => (
          <RowButton key={row.team} onClick={() => openDialog(row.team, <TeamForm incident={incident} row={row} />)}>
            <span class="grow">
              <b>{row.team}</b> <Counts of={row.counts} none="Nobody" />
              <small>
                <Age of={row.at} />
                {row.note && ` · ${row.note}`}
              </small>
            </span>
          </RowButton>
        ))}
      </ul>
      <Actions
        incident={incident}
        offers={view?.offers ?? ["report-triage"]}
        primary={working ? "report-triage" : null}
      />
    </Panel>
  );
}

export function TeamForm({ incident, row }: { incident: string; row?: Team }) {
  const categories = useCategories(incident);
  return (
    <CommandForm
      command="report-triage"
      action="Give these counts"
      pinned
      entry={(filled) => {
        const [team, counts] = [row?.team ?? filled.exact("team"), filled.statedCounts()];
        return [{ incident, team, counts, note: filled.text("note") }, `${team}: ${inWords(counts)}`];
      }}
    >
      {!row && <Field label="Team" name="team" required maxLength={200} />}
      <Counters legend="All that this team has triaged so far" categories={categories} from={row?.counts} />
      <Field label="Note" name="note" maxLength={2000} defaultValue={row?.note ?? ""} />
    </CommandForm>
  );
}
