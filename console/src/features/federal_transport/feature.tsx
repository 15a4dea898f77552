import { useState } from "preact/hooks";
import { useView } from "../../api/views";
import { Age, Time } from "../../design/Clock";
import { Field } from "../../design/Field";
import { Cell, Grid } from "../../design/Grid";
import { Empty, Panel } from "../../design/Panel";
import { capital } from "../../design/words";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { Feature, Given, InIncident } from "../../slots/feature";
import { BedFields, statedBeds } from "../bed_polls/BedFields";
import { PassOn } from "../bed_polls/PassOn";

function FederalTransport({ incident: { id: incident } }: InIncident) {
  const view = useView("federal-transport", { incident });
  if (!view) return null;
  const figures = (patients: Record<string, number>) =>
    view.categories.map(({ id, name }) => (
      <Cell key={id} label={capital(name)}>
        <b>{patients[id] ?? 0}</b>
      </Cell>
    ));
  const passedOn = view.forwarded_at ? (
    <>
      Passed on at <Time at={view.forwarded_at} />
    </>
  ) : (
    "Not passed on yet"
  );
  return (
    <Panel title="Need federal transport" note={passedOn} flush class="whole">
      <Grid columns={["Hospital", ...view.categories.map(({ name }) => capital(name)), "Reported"]}>
        {view.items.map(({ hospital, name, patients, note, reported_at }) => (
          <tr key={hospital}>
            <th scope="row">
              {name}
              {note && <small>{note}</small>}
            </th>
            {figures(patients)}
            <Cell label="Reported">
              <Age of={reported_at} />
            </Cell>
          </tr>
        ))}
        <tr>
          <th scope="row">Total</th>
          {figures(view.totals)}
          <td />
        </tr>
      </Grid>
      <Actions incident={incident} offers={view.offers} primary="forward-federal-transport" />
    </Panel>
  );
}

function RequestForm({ given }: { given: Given }) {
  const view = useView("federal-transport", { incident: given.incident });
  const [chosen, setChosen] = useState<unknown>(given.hospital);
  if (!view) return <Empty>Waiting for the center…</Empty>;
  const last = view.items.find(({ hospital }) => hospital === chosen);
  return (
    <Generated
      command="request-federal-transport"
      given={given}
      only={["hospital"]}
      action="Send the numbers"
      onHold={(_, hospital) => setChosen(hospital)}
      more={(filled) => ({ patients: statedBeds(filled, view.categories), note: filled.text("note") })}
    >
      <BedFields
        key={last?.hospital}
        legend="Patients, by the bed that each needs"
        categories={view.categories}
        from={last?.patients}
      />
      <Field
        key={`note ${last?.hospital}`}
        label="Note (optional)"
        name="note"
        defaultValue={last?.note ?? ""}
        maxLength={2000}
      />
    </Generated>
  );
}

function ForwardForm({ given }: { given: Given }) {
  const view = useView("federal-transport", { incident: given.incident });
  return <PassOn command="forward-federal-transport" given={given} view={view} />;
}

export default {
  order: 41,
  board: [{ view: "federal-transport", place: "lead", Shown: FederalTransport }],
  hospital: [{ view: "federal-transport", Shown: FederalTransport }],
  commands: {
    "request-federal-transport": { words: "Patients who need federal transport", Form: RequestForm },
    "forward-federal-transport": { words: "Pass on the numbers", Form: ForwardForm },
  },
} satisfies Feature;
