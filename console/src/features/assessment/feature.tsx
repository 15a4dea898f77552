import { useView } from "../../api/views";
import { Age, Time } from "../../design/Clock";
import { Empty, Panel } from "../../design/Panel";
import { counted } from "../../design/words";
import { Actions } from "../../forms/commands";
import { Generated } from "../../forms/Generated";
import { TYPES } from "../../incident/words";
import type { Feature, Given, InIncident } from "../../slots/feature";
import "./methane.css";

function Assessment({ incident }: InIncident) {
  const view = useView("assessment", { incident: incident.id });
  if (!view) return null;
  const { methane: report, reported_at } = view;
  const lines = report && [
    ["Major incident", incident.potential ? "Potential" : "Declared"],
    ["Exact location", incident.location.text, report.staging && `Staging at ${report.staging}`],
    ["Type", TYPES[incident.type], report.involved],
    ["Hazards", report.hazards],
    ["Access", report.access],
    [
      "Numbers",
      incident.patients !== null && counted(incident.patients, "patient"),
      report.dead && `${report.dead} dead`,
    ],
    [
      "Emergency services",
      report.services_present,
      report.services_needed && `Still needed: ${report.services_needed}`,
    ],
  ];
  return (
    <Panel
      title={report ? "METHANE report" : "Operational periods"}
      note={reported_at && <Age of={reported_at} />}
      flush
    >
      {lines && (
        <ul class="methane stack tight padded">
          {lines.map(([name, ...facts]) => (
            <li key={`${name}`} data-letter={`${name}`[0]}>
              <span>
                <small>{name}</small>
                {facts.filter(Boolean).join(" · ") || "Not given"}
              </span>
            </li>
          ))}
        </ul>
      )}
      {view.items.length > 0 && (
        <ol class="list">
          {view.items.map(({ period, starts_at, ends_at, objectives }) => (
            <li key={period}>
              <b>Period {period}</b> <Time at={starts_at} /> to <Time at={ends_at} />
              <p class="quiet">{objectives}</p>
            </li>
          ))}
        </ol>
      )}
      <Actions incident={incident.id} offers={view.offers} primary={view.attention[0]?.command} />
    </Panel>
  );
}

function MethaneForm({ given }: { given: Given }) {
  const about = { incident: given.incident };
  const [incident, view] = [useView("incident", about), useView("assessment", about)];
  if (!incident || !view) return <Empty>Waiting for the center…</Empty>;
  const labels = {
    major: "M: A major incident is declared",
    staging: `E: Staging for ${incident.location.text}`,
    type: "T: Type",
    involved: "T: What is involved",
    hazards: "H: Hazards",
    access: "A: Access",
    patients: "N: Patients",
    dead: "N: Dead",
    services_present: "E: Services on scene",
    services_needed: "E: Services still needed",
  };
  const first = { ...view.methane, major: !incident.potential, type: incident.type, patients: incident.patients };
  return (
    <Generated
      command="report-methane"
      given={given}
      only={Object.keys(labels)}
      labels={labels}
      first={first}
      action="Send the report"
    />
  );
}

export default {
  board: [{ view: "assessment", Shown: Assessment }],
  scene: [{ view: "assessment", Shown: Assessment }],
  hospital: [{ view: "assessment", Shown: Assessment }],
  commands: {
    "report-methane": { words: "METHANE report", Form: MethaneForm },
    "start-period": { words: "Start an operational period" },
  },
} satisfies Feature;
