import { useEffect } from "preact/hooks";
import { go } from "../../api/route";
import type { Incident } from "../../api/types";
import { Button } from "../../design/Button";
import { closeDialog } from "../../design/Dialog";
import { Icon } from "../../design/Icon";
import { useAlarm } from "../../design/sound";
import { enter } from "../../forms/CommandForm";
import { Facts } from "../../incident/Heading";

const KINDS = { actual: "Mass-casualty alert", drill: "DRILL: practice alert", test: "TEST of the net" };

/** It sounds for as long as it is shown, and it is shown until someone answers, here or anywhere else. */
export function Alert({ incident, hospital }: { incident: Incident; hospital: string }) {
  useAlarm();
  // The screen turns to this incident, or a drill's banner could stand over a real alert.
  useEffect(() => {
    closeDialog();
    go("incidents", incident.id);
    scrollTo(0, 0);
  }, [incident.id]);
  return (
    <section class={`alert panel tone-${incident.mode === "actual" ? "actual" : "exercise"}`} aria-label="Alert">
      <p class="alert-kind" role="alert">
        <Icon name="bell" /> {KINDS[incident.mode]}
      </p>
      <div class="stack">
        <h1>{incident.location.text}</h1>
        <Facts incident={incident} />
        {incident.description && <p>{incident.description}</p>}
        <Button
          kind="primary"
          large
          icon="check"
          onClick={() => enter("acknowledge-alert", { incident: incident.id, hospital }, "Alert acknowledged")}
        >
          Acknowledge
        </Button>
        <p class="quiet">This tells Net Control that you have heard.</p>
      </div>
    </section>
  );
}
