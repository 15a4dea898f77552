/** The screen of whoever holds a position at the scene. A device remembers which, since crews share one account. */
import { signal } from "@preact/signals";
import { useState } from "preact/hooks";
import { recall, remember } from "../../api/remembered";
import { useProcedures, useView } from "../../api/views";
import { Button, RowButton } from "../../design/Button";
import { closeDialog, openDialog } from "../../design/Dialog";
import { Field } from "../../design/Field";
import { Notice } from "../../design/Notice";
import { Empty, Panel } from "../../design/Panel";
import { Tabs } from "../../design/Tabs";
import { CommandForm } from "../../entries/CommandForm";
import { Facts } from "../../incident/Heading";
import { Cards } from "../../procedures/Cards";
import { contributed, type InIncident } from "../../procedures/topic";
import { Scene } from "../../screens/scene/Scene";
import { useAwake } from "../../shell/awake";
import { go } from "../../shell/route";
import type { Situation } from "../../shell/situation";
import { heldBy, type Row } from "./Holders";
import { Tasks } from "./Tasks";
import { TOOLS } from "./tools";
import { Worksheet } from "./Worksheet";

type Held = { incident: string; id: string; name: string };

const held = signal(recall<Held>("position"));
const heldIn = (incident: string) => (held.value?.incident === incident ? held.value : undefined);

function hold(position?: Held): void {
  remember("position", position);
  held.value = position;
  closeDialog();
  scrollTo(0, 0);
}

/** All that positions add to the scene's first screen. */
export function OwnPosition({ incident }: InIncident) {
  const own = heldIn(incident.id);
  if (!own && !incident.offers.includes("assign-position")) return null;
  return (
    <ul class="panel list way-in">
      <RowButton onClick={() => go("position", incident.id)}>
        <span class="grow">
          <b>{own?.name ?? "Take a position"}</b>
          <small>{own ? "Your checklist and tools" : "Staging, triage, treatment and the rest"}</small>
        </span>
      </RowButton>
    </ul>
  );
}

export function Post(situation: Situation) {
  const { incident } = situation;
  useAwake();
  const rows = useView("positions", incident && { incident: incident.id })?.items;
  if (!incident) return <Scene {...situation} />;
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
