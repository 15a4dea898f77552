import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Age } from "../../design/Clock";
import { Panel } from "../../design/Panel";
import { Counts, total } from "../../design/Triage";
import { openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Given, InIncident } from "../../slots/feature";

export function Scenes({ incident: { id: incident } }: InIncident) {
  const view = useView("scenes", { incident });
  if (!view) return null;
  return (
    <Panel title="Scenes" flush>
      <ul class="list">
        {view.items.map(({ scene, location, sent, waiting: left, reported_at }) => (
          <li key={scene} class="row">
            <span class="grow">
              <b>{scene ?? location.text}</b>
              <small>
                {scene && `${location.text} · `}
                {total(sent)} sent
              </small>
              {left && reported_at && (
                <>
                  Waiting: <Counts of={left} none="nobody" />{" "}
                  <span class="quiet">
                    counted <Age of={reported_at} />
                  </span>
                </>
              )}
            </span>
            {view.offers.includes("report-waiting") && (
              <Button
                label={`Count waiting at ${scene ?? location.text}`}
                onClick={() => openCommand("report-waiting", { incident, scene })}
              >
                Count waiting
              </Button>
            )}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function WaitingForm({ given }: { given: Given }) {
  const others = useView("scenes", { incident: given.incident })?.items.flatMap(({ scene }) => scene ?? []) ?? [];
  return (
    <Generated
      command="report-waiting"
      given={given}
      only={others.length ? ["scene", "counts"] : ["counts"]}
      labels={{ counts: "Still waiting for transport", scene: "Scene, if not the first" }}
      options={{ scene: others.map((scene) => [scene, scene]) }}
      action="Send the count"
    />
  );
}
