import type { Answer } from "../../api/types";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button, RowButton } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Muted } from "../../design/Muted";
import { Empty, Panel, Standby } from "../../design/Panel";
import { chime, useAlarm, useChime } from "../../design/sound";
import { counted } from "../../design/words";
import { Generated } from "../../forms/Generated";
import { ModeBadge } from "../../incident/Mode";
import { useNames } from "../../incident/Name";
import { TYPES } from "../../incident/words";
import type { ScreenContext } from "../../slots/screen";
import { Sending } from "./Resources";
import { isToFill } from "./Wanted";
import { supplies, type View } from "./words";

type Trailer = Answer<"control-point">["trailers"][number];

export function ControlPoint({ account }: ScreenContext) {
  const view = useView("control-point", {});
  const incidents = [...(view?.items ?? [])].sort((a, b) => Number(b.mode === "actual") - Number(a.mode === "actual"));
  useNames(incidents.map(({ incident, mode, situation }) => ({ id: incident, mode, location: situation.location })));
  useChime(incidents.flatMap(news));
  if (!view) return <Empty>Waiting for the center…</Empty>;
  const own = view.trailers.filter(({ district }) => !account.district || !district || district === account.district);
  const others = view.trailers.filter((trailer) => !own.includes(trailer));
  return (
    <div class="page stack">
      <Muted />
      {incidents.some((each) => each.requests.some((request) => isToFill(each, request))) && <Alarm />}
      {incidents.length > 0 && <h1>{view.name}</h1>}
      <div class="control-point">
        <div class="stack">
          {incidents.map((each) => (
            <Incident key={each.incident} view={each} />
          ))}
          {!incidents.length && (
            <Standby title={account.district ? "No incident in your district" : "No incident is open"}>
              <p>
                <b>{view.name}</b>
                <br />
                Leave this screen open. It sounds for a new incident or request.
              </p>
              <Button icon="bell" onClick={chime}>
                Test the sound
              </Button>
            </Standby>
          )}
        </div>
        <div class="stack">
          <Trailers title={account.district ? "Your trailers" : "The region's trailers"} rows={own} own />
          <Trailers title="Other districts' trailers" rows={others} />
        </div>
      </div>
    </div>
  );
}

const news = ({ incident, situation, requests, items }: View) => [
  `${incident} level ${situation.level}`,
  ...requests.map(({ id }) => id),
  ...items.filter(({ stand_down }) => stand_down).map(({ id }) => `${incident} ${id} stand down`),
  ...items.filter(({ overdue }) => overdue).map(({ id }) => `${incident} ${id} overdue`),
];

function Alarm() {
  useAlarm();
  return null;
}

function Incident({ view }: { view: View }) {
  const { location, town, type, level, patients } = view.situation;
  return (
    <section class="panel district-incident" aria-label={location.text}>
      {view.mode !== "actual" && (
        <p class="banner exercise">
          <b>{view.mode.toUpperCase()}</b> This is not a real incident
        </p>
      )}
      <div class="stack tight situated">
        <h2>{location.text}</h2>
        <p class="facts">
          <ModeBadge mode={view.mode} />
          {!view.open && <Badge tone="good">Closed</Badge>}
          <b>{TYPES[type]}</b>
          {town && <span>{town}</span>}
          {level && <span>Level {level}</span>}
          {patients !== null && <span>About {counted(patients, "patient")}</span>}
        </p>
      </div>
      <Sending view={view} />
    </section>
  );
}

function Trailers({ title, rows, own }: { title: string; rows: Trailer[]; own?: boolean }) {
  if (!rows.length) return null;
  return (
    <Panel title={title} flush>
      <ul class="list trailers">
        {rows.map((row) =>
          own && !row.incident ? (
            <RowButton key={row.id} onClick={() => openService(row)}>
              <Standing row={row} />
            </RowButton>
          ) : (
            <li key={row.id} class="row">
              <Standing row={row} />
            </li>
          ),
        )}
      </ul>
    </Panel>
  );
}

function Standing({ row: { name, phone, incident, in_service, reason, to_restock } }: { row: Trailer }) {
  const wanting = supplies(to_restock);
  return (
    <>
      <span class="grow">
        <b>{name}</b>
        <small>{reason ?? phone}</small>
        {wanting && <small>To restock: {wanting}</small>}
      </span>
      <Badge tone={incident ? "info" : in_service ? "good" : "danger"}>
        {incident ? "At an incident" : in_service ? "In service" : "Out of service"}
      </Badge>
    </>
  );
}

function openService({ id, name, in_service, to_restock }: Trailer): void {
  const restocking = !in_service || Boolean(supplies(to_restock));
  openDialog(
    `${name} trailer`,
    <Generated
      command="service-trailer"
      given={{ incident: "", trailer: id, in_service: restocking }}
      only={restocking ? [] : ["reason"]}
      more={() => ({ incident: undefined })}
      action={restocking ? "It is restocked and in service" : "Take it out of service"}
    />,
    { unmarked: true },
  );
}
