/** The screen of whoever holds a position at the scene. */
import { useState } from "preact/hooks";
import { go } from "../../api/route";
import { useProcedures, useView } from "../../api/views";
import { useAwake } from "../../design/awake";
import { Button, RowButton } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Tabs } from "../../design/Tabs";
import { heldBy, type Row } from "../../features/positions/Holders";
import { heldIn, hold } from "../../features/positions/held";
import { Tasks } from "../../features/positions/Tasks";
import { TOOLS } from "../../features/positions/tools";
import { Worksheet } from "../../features/positions/Worksheet";
import { CommandForm } from "../../forms/CommandForm";
import { Facts } from "../../incident/Heading";
import { Cards } from "../../slots/Cards";
import { contributed, type InIncident } from "../../slots/feature";
import type { ScreenContext } from "../../slots/screen";
import { Scene } from "../scene/Scene";

export function Position(context: ScreenContext) {
  const { incident } = context;
  useAwake();
  const rows = useView("positions", incident && { incident: incident.id })?.items;
  if (!incident) return <Scene {...context} />;
  const own = rows?.find(({ position }) => position.id === heldIn(incident.id)?.id);
  return (
    <div class="page stack post">
      <div class="stack tight">
        <h1>{own?.position.name ?? "Which position is yours?"}</h1>
        <Facts incident={incident} brief />
      </div>
      <Cards of={contributed("scene")} place="lead" about={{ incident }} />
      {!rows && <Empty>Waiting for the center…</Empty>}
      {own && <Working key={`${incident.id} ${own.position.id}`} incident={incident} row={own} />}
      {rows && !own && <Vacancies incident={incident.id} rows={rows} />}
      <div class="pair">
        <Button onClick={() => go("incidents", incident.id)}>Send a unit</Button>
        {own && <Button onClick={() => hold()}>Change position</Button>}
      </div>
    </div>
  );
}

function Vacancies({ incident, rows }: { incident: string; rows: Row[] }) {
  return (
    <ul class="panel list way-in">
      {rows
        .filter(({ position }) => position.role === "scene")
        .map((row) => (
          <RowButton
            key={row.position.id}
            onClick={() => openDialog(row.position.name, <Taking incident={incident} row={row} />)}
          >
            <span class="grow">
              <b>{row.position.name}</b>
              <small>{heldBy(row)}</small>
            </span>
          </RowButton>
        ))}
    </ul>
  );
}

function Taking({ incident, row }: { incident: string; row: Row }) {
  const { id, name, several } = row.position;
  const holder = heldBy(row);
  return (
    <>
      {holder && (
        <Button kind="primary" large onClick={() => hold({ incident, id, name })}>
          Carry on as {holder}
        </Button>
      )}
      <CommandForm
        command="assign-position"
        action={holder && !several ? `Relieve ${holder}` : "Take this position"}
        onDone={() => hold({ incident, id, name })}
        entry={(filled) => [
          { incident, position: id, person: filled.exact("person"), agency: filled.text("agency") },
          `${name}: ${filled.exact("person")}`,
        ]}
      >
        <Field label="Your name" name="person" required maxLength={200} />
        <Field label="Agency" name="agency" maxLength={200} />
      </CommandForm>
    </>
  );
}

function Working({ incident, row: { position, tasks } }: InIncident & { row: Row }) {
  const { views = [], worksheets = [] } = position;
  const tools = views.filter((view) => TOOLS[view]);
  // Every tab's view is held, so that the device has each when the signal goes.
  const matters = useProcedures(tools, incident.id).flatMap((view) => view?.attention ?? []);
  useView("worksheets", worksheets.length ? { incident: incident.id } : undefined);
  const cards = contributed("scene").filter(({ view }) => view && views.includes(view) && !TOOLS[view]);
  const tabs: Record<string, string> = {
    ...Object.fromEntries(tools.map((view) => [view, TOOLS[view]?.title ?? view])),
    ...(tasks.length > 0 && { checklist: "Checklist" }),
    ...(worksheets.length > 0 && { worksheets: "Sheets" }),
  };
  const [shown, show] = useState(Object.keys(tabs)[0] ?? "");
  const tool = TOOLS[shown];
  return (
    <>
      {matters
        .filter(({ urgency }) => urgency === "now")
        .map(({ id, text }) => (
          <Notice key={id} tone="danger">
            {text}
          </Notice>
        ))}
      {Object.keys(tabs).length > 1 && <Tabs tabs={tabs} shown={shown} onShow={show} />}
      {tool && <tool.Shown incident={incident.id} working />}
      {shown === "checklist" && (
        <Panel
          title="Your checklist"
          note={`${tasks.filter(({ at }) => at).length} of ${tasks.length} done`}
          flush
          class="gloved"
        >
          <Tasks incident={incident.id} sheet={position.id} tasks={tasks} />
        </Panel>
      )}
      {shown === "worksheets" &&
        worksheets.map((sheet) => <Worksheet key={sheet} incident={incident.id} sheet={sheet} />)}
      <Cards of={cards} place="more" about={{ incident }} />
    </>
  );
}
