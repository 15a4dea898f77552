import { waiting } from "../../api/outbox";
import { useView } from "../../api/views";
import { Age, Due, Time } from "../../design/Clock";
import { Field } from "../../design/Field";
import { Empty, Panel } from "../../design/Panel";
import { capital } from "../../design/words";
import { CommandForm } from "../../forms/CommandForm";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import { Ask } from "../../slots/Ask";
import type { AtHospital, Feature, Given } from "../../slots/feature";
import { BedFields, statedBeds } from "./BedFields";
import { BedPoll } from "./BedPoll";
import { PassOn } from "./PassOn";
import "./beds.css";

function useOwn(incident: string, hospital?: string) {
  const view = useView("beds", { incident });
  return { view, row: view?.items.find((each) => each.hospital === hospital) };
}

function ReportForm({ given }: { given: Given }) {
  const { view, row } = useOwn(given.incident, given.hospital);
  if (!view) return <Empty>Waiting for the center…</Empty>;
  const { incident, hospital = "" } = given;
  return (
    <CommandForm
      command="report-beds"
      action="Send the bed count"
      pinned
      entry={(filled) => [
        { incident, hospital, beds: statedBeds(filled, view.categories), note: filled.text("note") },
        `Bed count from ${row?.name ?? hospital}`,
      ]}
    >
      <BedFields legend="Staffed beds that are free now" categories={view.categories} from={row?.suggested} />
      <Field label="Note (optional)" name="note" maxLength={2000} defaultValue={row?.note ?? ""} />
    </CommandForm>
  );
}

function RequestForm({ given }: { given: Given }) {
  const categories = useView("region", {})?.region.bed_categories ?? [];
  return (
    <Generated
      command="request-beds"
      given={given}
      options={{ categories: categories.map(({ id, name }) => [id, capital(name)]) }}
      labels={{
        within_minutes: "Due within, minutes",
        every_hours: "Repeat every, hours",
        for_days: "Repeat for, days",
      }}
    />
  );
}

function ForwardForm({ given }: { given: Given }) {
  return <PassOn command="forward-bed-totals" given={given} view={useOwn(given.incident).view} />;
}

function BedsAsk({ incident, hospital }: AtHospital) {
  const { view, row } = useOwn(incident.id, hospital);
  const sent = waiting("report-beds").some((fields) => fields.incident === incident.id);
  if (!view || !row || row.beds || sent) return null;
  return (
    <Ask
      key={view.round}
      incident={incident}
      title="How many beds are free?"
      chime={`beds ${view.round} ${row.reminders}`}
    >
      {view.due_at && (
        <p>
          <b>
            Due at <Time at={view.due_at} />, <Due at={view.due_at} />.
          </b>
        </p>
      )}
      <ReportForm given={{ incident: incident.id, hospital }} />
    </Ask>
  );
}

function OwnBeds({ incident, hospital }: AtHospital) {
  const { view, row } = useOwn(incident.id, hospital);
  if (!view || !row?.reported_at) return null;
  return (
    <Panel
      title="Your bed count"
      note={
        <>
          Sent <Age of={row.reported_at} />
        </>
      }
    >
      <dl class="figures">
        {view.categories.map(({ id, name }) => (
          <div key={id}>
            <dt>{capital(name)}</dt>
            <dd>
              <strong>{row.beds?.[id] ?? 0}</strong>
            </dd>
          </div>
        ))}
      </dl>
      {view.next_at && (
        <p>
          You will be asked again at <Time at={view.next_at} />.
        </p>
      )}
      <Actions incident={incident.id} offers={view.offers} />
    </Panel>
  );
}

export default {
  order: 40,
  board: [{ view: "beds", place: "lead", Shown: BedPoll }],
  hospital: [
    { view: "beds", place: "lead", Shown: BedsAsk },
    { view: "beds", Shown: OwnBeds },
  ],
  commands: {
    "request-beds": { words: "Poll for beds", Form: RequestForm },
    "report-beds": { words: "Bed count", Form: ReportForm },
    "forward-bed-totals": { words: "Pass on the totals", Form: ForwardForm },
    "stop-bed-polls": { words: "Stop polling" },
  },
} satisfies Feature;
