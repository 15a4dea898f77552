import type { ComponentChildren } from "preact";
import type { Incident } from "../api/types";
import { Icon } from "../design/Icon";
import { usePressing } from "../design/pressing";
import { useAlarm, useChime } from "../design/sound";
import { ModeBadge } from "../incident/Mode";

interface Props {
  incident: Incident;
  title: string;
  /** It chimes once for each value of this. Without it, an alarm sounds for as long as the card is shown. */
  chime?: string;
  children: ComponentChildren;
}

/** Something that is asked of a hospital or a scene. It is the largest thing on the screen until it is answered. */
export function Ask({ incident, title, chime, children }: Props) {
  useChime(chime ? [`${incident.id} ${chime}`] : []);
  const card = usePressing(title);
  const tone = incident.mode !== "actual" ? "exercise" : chime ? "info" : "actual";
  return (
    <section ref={card} class={`ask panel tone-${tone}`} aria-label={title}>
      {!chime && <Alarm />}
      <h2>
        <Icon name="bell" /> <span role="alert">{title}</span>
      </h2>
      <div class="stack">
        <p class="row quiet">
          <ModeBadge mode={incident.mode} /> {incident.location.text}
        </p>
        {children}
      </div>
    </section>
  );
}

function Alarm() {
  useAlarm();
  return null;
}
