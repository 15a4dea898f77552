import { useView } from "../../api/views";
import { Due } from "../../design/Clock";
import { Panel } from "../../design/Panel";
import { Counts, inWords } from "../../design/Triage";
import { Actions } from "../../forms/commands";
import type { Feature, InIncident } from "../../slots/feature";
import { ActivateForm, FirstCall, TakeOn } from "./FirstCall";
import { Expected, PlanForm, PlannedCount, ReviewForm } from "./Plan";
import { Steps } from "./Steps";
import "./base.css";

/** What the scene is told when it calls back. */
function Poll({ incident: { id: incident } }: InIncident) {
  const view = useView("base", { incident });
  if (!view) return null;
  return (
    <Panel
      title="Base hospital's poll"
      note={
        view.step < 3 &&
        view.call_back_at && (
          <>
            Call back <Due at={view.call_back_at} />
          </>
        )
      }
      flush
    >
      <ul class="list">
        {view.items.map(
          ({ hospital, name, room, planned, note }) =>
            room && (
              <li key={hospital} class="row">
                <span class="grow">
                  {name}
                  <small>{planned ? `Planned: ${inWords(planned)}` : note}</small>
                </span>
                <Counts of={room} none="Nobody" />
              </li>
            ),
        )}
      </ul>
      <Actions incident={incident} offers={view.offers} />
    </Panel>
  );
}

export default {
  order: 30,
  board: [{ view: "base", place: "lead", Shown: Steps }],
  idle: [FirstCall],
  hospital: [
    { place: "lead", Shown: TakeOn },
    { view: "base", place: "lead", Shown: PlannedCount },
    { view: "base", Shown: Expected },
  ],
  scene: [{ view: "base", Shown: Poll }],
  commands: {
    "activate-base": { words: "Step 1: base hospital", Form: ActivateForm },
    "decline-patients": { words: "Cannot take patients" },
    "plan-transport": { words: "Transport plan", Form: PlanForm },
    "confirm-count": { words: "Told its count" },
    "review-transports": { words: "Final review", Form: ReviewForm },
  },
} satisfies Feature;
