import type { ComponentChildren } from "preact";
import type { Incident } from "../api/types";
import { Badge } from "../design/Badge";
import { Age, Time } from "../design/Clock";
import { Counts } from "../design/Triage";
import { counted } from "../design/words";
import { Foreign } from "./Foreign";
import { ModeBadge } from "./Mode";
import { TYPES } from "./words";

interface Props {
  incident: Incident;
  /** Leaves out the size-up, for someone who is standing in it. */
  brief?: boolean;
  children?: ComponentChildren;
}

export function Heading({ incident, brief, children }: Props) {
  return (
    <div class="heading">
      <div class="grow">
        <h1>{incident.location.text}</h1>
        <Facts incident={incident} brief={brief} />
        {!brief && incident.description && <p>{incident.description}</p>}
      </div>
      {children}
    </div>
  );
}

export function Facts({ incident, brief }: Props) {
  const { patients, level, triage, closed_at } = incident;
  return (
    <p class="facts">
      <ModeBadge mode={incident.mode} />
      {closed_at && (
        <Badge icon="check" tone={incident.merged_into || incident.cancelled ? "neutral" : "good"}>
          {incident.merged_into ? "Merged into another" : incident.cancelled ? "Canceled: false alarm" : "Closed"}{" "}
          <Time at={closed_at} />
        </Badge>
      )}
      {incident.potential && <Badge tone="warning">Potential</Badge>}
      {incident.neighbour && <Foreign hospital={`${incident.neighbour}:`} lead="Run by" />}
      <b>{TYPES[incident.type]}</b>
      {!brief && level && <span>Level {level}</span>}
      {!brief && typeof patients === "number" && <span>About {counted(patients, "patient")}</span>}
      {!brief && triage && <Counts of={triage} />}
      <span>
        Declared <Time at={incident.declared_at} />
        {!closed_at && (
          <>
            , <Age of={incident.declared_at} />
          </>
        )}
      </span>
    </p>
  );
}
