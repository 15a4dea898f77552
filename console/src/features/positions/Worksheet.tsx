/** Any worksheet, drawn from its layout. */
import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Button, RowButton } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Panel } from "../../design/Panel";
import { CommandForm } from "../../forms/CommandForm";
import { Tasks } from "./Tasks";

type Blanks = NonNullable<Answer<"worksheets">["items"][number]["worksheet"]["blanks"]>;
type Values = Record<string, string>;

interface Place {
  incident: string;
  sheet: string;
  table?: string;
  row?: string;
}

export function Worksheet({ incident, sheet }: Place) {
  const filled = useView("worksheets", { incident })?.items.find(({ worksheet }) => worksheet.id === sheet);
  if (!filled) return null;
  const { name, blanks = [], tables = [] } = filled.worksheet;
  const write = (title: string, asked: Blanks, values: Values = {}, within = {}) =>
    openDialog(title, <Writing title={title} place={{ incident, sheet, ...within }} blanks={asked} values={values} />);
  const action = (words: string, title: string, onClick: () => void) => (
    <Button kind="plain" label={`${words}: ${title}`} onClick={onClick}>
      {words}
    </Button>
  );
  return (
    <>
      {blanks.length > 0 && (
        <Panel title={name} actions={action("Fill in", name, () => write(name, blanks, filled.values))}>
          <Written blanks={blanks} values={filled.values} all />
        </Panel>
      )}
      {tables.map(({ id: table, name, columns }) => (
        <Panel
          key={table}
          title={name}
          note={filled.tables[table]?.length || "None yet"}
          actions={action("Add", name, () => write(name, columns, {}, { table }))}
          flush
          class={filled.tables[table]?.length ? "" : "unwritten"}
        >
          <ul class="list">
            {filled.tables[table]?.map(({ id: row, values }) => (
              <RowButton key={row} onClick={() => write(name, columns, values, { table, row })}>
                <Written blanks={columns} values={values} />
              </RowButton>
            ))}
          </ul>
        </Panel>
      ))}
      {filled.tasks.length > 0 && (
        <Panel title={`${name}: tasks`} flush>
          <Tasks incident={incident} sheet={sheet} tasks={filled.tasks} />
        </Panel>
      )}
    </>
  );
}

function Written({ blanks, values, all }: { blanks: Blanks; values: Values; all?: boolean }) {
  return (
    <span class="written grow">
      {blanks
        .filter(({ id }) => all || values[id])
        .map(({ id, name }) => (
          <span key={id}>
            <small>{name}</small>
            {values[id] ? <b>{values[id]}</b> : <span class="quiet">–</span>}
          </span>
        ))}
    </span>
  );
}

function Writing({ title, place, blanks, values }: { title: string; place: Place; blanks: Blanks; values: Values }) {
  return (
    <CommandForm
      command="fill-worksheet"
      action="Write it down"
      pinned
      entry={(filled) => {
        const typed = blanks.map(({ id }) => [id, filled.text(`values.${id}`) ?? null] as const);
        // Only what changed is sent, so that two people can fill in one sheet.
        const changed = typed.filter(([id, text]) => text !== (values[id] ?? null));
        return [{ ...place, values: Object.fromEntries(changed.length ? changed : typed) }, `Written: ${title}`];
      }}
    >
      <p class="quiet">Everyone on the incident can read this, so name no patient.</p>
      {blanks.map(({ id, name, kind }) => (
        <Field
          key={id}
          label={name}
          name={`values.${id}`}
          defaultValue={values[id] ?? ""}
          maxLength={2000}
          inputMode={kind === "number" ? "numeric" : undefined}
          placeholder={kind === "time" ? "14:50, or now" : undefined}
        />
      ))}
    </CommandForm>
  );
}
