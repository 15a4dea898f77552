import type { Incident } from "../api/types";
import { Icon } from "../design/Icon";
import { Facts } from "./Heading";

export function IncidentList({ incidents }: { incidents: Incident[] }) {
  return (
    <ul class="list incidents">
      {incidents.map((incident) => (
        <li key={incident.id} class="bare">
          <a class="row-button" href={`#/incidents/${incident.id}`}>
            <div class="grow">
              <b>{incident.location.text}</b>
              <Facts incident={incident} />
            </div>
            <Icon name="next" />
          </a>
        </li>
      ))}
    </ul>
  );
}
