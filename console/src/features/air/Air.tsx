import { useView } from "../../api/views";
import { Empty, Panel } from "../../design/Panel";
import { useChime } from "../../design/sound";
import { Actions } from "../../forms/commands";
import { AirRequests } from "./AirRequests";

const NEAREST = 6;

export function Air({ incident, working }: { incident: string; working?: boolean }) {
  const view = useView("air", { incident });
  const answers = view?.requests.filter(({ step }) => working && (step === "coming" || step === "declined")) ?? [];
  useChime(answers.map(({ id, step }) => `air ${id} ${step}`));
  const primary = working && !view?.landing_zone ? "place-landing-zone" : null;
  return (
    <Panel title="Air" note="Helipads, nearest first" flush>
      <AirRequests incident={incident} requests={view?.requests ?? []} />
      {view?.briefing ? (
        <p class="padded">
          <small class="briefing">Read to an inbound crew</small>
          {view.briefing}
        </p>
      ) : (
        <Empty>No landing zone has been chosen.</Empty>
      )}
      <ul class="list">
        {view?.items.slice(0, NEAREST).map(({ hospital, name, nautical_miles, bearing, flight_minutes }) => (
          <li key={hospital} class="row">
            <span class="grow">
              <b>{name}</b>
              <small>
                {nautical_miles.toFixed(1)} NM · {`${bearing}`.padStart(3, "0")}° true
              </small>
            </span>
            <b class="ticking">{Math.max(1, Math.round(flight_minutes))} min</b>
          </li>
        ))}
      </ul>
      <Actions incident={incident} offers={view?.offers ?? []} except={["fill-worksheet"]} primary={primary} />
    </Panel>
  );
}
