import { maySend } from "../../api/rights";
import { useView } from "../../api/views";
import { Badge } from "../../design/Badge";
import { Button } from "../../design/Button";
import { openDialog } from "../../design/Dialog";
import { Cell, Grid } from "../../design/Grid";
import { Empty, Panel } from "../../design/Panel";
import { capital, counted } from "../../design/words";
import { openCommand } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import type { AtHospital, Feature, Given, InIncident } from "../../slots/feature";
import { BedFields, bedsIn } from "../bed_polls/BedFields";
import { DepartureForm } from "../trips/forms";

const HASTES = [
  ["urgent", "Urgent: to emergency departments"],
  ["stable", "Stable: matched to beds"],
] as const;

function Matching({ incident: { id: incident } }: InIncident) {
  const view = useView("evacuation", { incident });
  if (!view) return null;
  const sending = maySend("record-departure") && view.offers.length > 0;
  return (
    <Panel title="Evacuation" note={`${view.facility} · ${view.urgency}`} flush class="whole">
      {!view.items.length && <p class="padded">Patients go to emergency departments, with their records.</p>}
      {view.items.length > 0 && (
        <Grid columns={["Bed needed", "Sent", "Where the rest fit", "With no bed"]}>
          {view.items.map(({ category, name, needed, sent, placements, unplaced }) => (
            <tr key={category}>
              <th scope="row">{capital(name)}</th>
              <Cell label="Sent">
                <b>
                  {sent} of {needed}
                </b>
              </Cell>
              <Cell label="Where the rest fit">
                {placements.length > 0 &&
                  placements.map((place) => {
                    const words = `${place.patients} to ${place.name}`;
                    const send = () =>
                      openDialog(
                        `Send to ${place.name}`,
                        <DepartureForm incident={incident} hospital={place.hospital} bed={category} />,
                      );
                    return sending ? (
                      <Button key={place.hospital} onClick={send}>
                        {words}
                      </Button>
                    ) : (
                      <Badge key={place.hospital}>{words}</Badge>
                    );
                  })}
              </Cell>
              <Cell label="With no bed">
                {unplaced > 0 && (
                  <Badge tone="danger" icon="alert">
                    {counted(unplaced, "patient")}
                  </Badge>
                )}
              </Cell>
            </tr>
          ))}
        </Grid>
      )}
      {view.offers.includes("start-evacuation") && (
        <div class="padded">
          <Button onClick={() => openCommand("start-evacuation", { incident })}>Change the needs</Button>
        </div>
      )}
    </Panel>
  );
}

function OwnEvacuation({ incident, hospital }: AtHospital) {
  return useView("evacuation", { incident: incident.id })?.origin === hospital ? (
    <Matching incident={incident} />
  ) : null;
}

function StartForm({ given }: { given: Given }) {
  const categories = useView("region", {})?.region.bed_categories ?? [];
  const view = useView("evacuation", { incident: given.incident });
  if (!view) return <Empty>Waiting for the center…</Empty>;
  return (
    <Generated
      command="start-evacuation"
      given={given}
      only={given.hospital ? ["urgency"] : ["hospital", "facility", "urgency"]}
      labels={{ facility: "Or another facility" }}
      options={{ urgency: HASTES }}
      first={{ hospital: view.origin, facility: view.origin ? undefined : view.facility, urgency: view.urgency }}
      more={(filled) => ({
        needs: Object.fromEntries(Object.entries(bedsIn(filled, categories)).filter(([, count]) => count)),
      })}
    >
      <BedFields
        legend="If stable: patients by the bed they need"
        categories={categories}
        from={Object.fromEntries(view.items.map(({ category, needed }) => [category, needed]))}
      />
    </Generated>
  );
}

export default {
  order: 35,
  board: [{ view: "evacuation", place: "lead", Shown: Matching }],
  scene: [{ view: "evacuation", Shown: Matching }],
  hospital: [{ view: "evacuation", Shown: OwnEvacuation }],
  commands: { "start-evacuation": { words: "Evacuate a facility", Form: StartForm } },
} satisfies Feature;
