import type { CommandName } from "../../api/types";
import { useView } from "../../api/views";
import { closeDialog } from "../../design/Dialog";
import { Generated } from "../../forms/Generated";
import type { Feature, Given } from "../../slots/feature";
import { MduGrid } from "./MduGrid";
import { MduAsk, OwnUnit } from "./OwnUnit";
import { Readiness } from "./Readiness";

/** Its lists of hospitals are those on the form. */
const onTheForm = (command: CommandName) =>
  function Form({ given }: { given: Given }) {
    const rows = useView("mdu", { incident: given.incident })?.items ?? [];
    const units = rows.map(({ hospital, name, unable }) => [hospital, unable ? `${name} (NEG)` : name] as const);
    return <Generated command={command} given={given} options={{ hospitals: units, hospital: units }} />;
  };

function Report({ given }: { given: Given }) {
  if (!given.hospital) return <ReportAny given={given} />;
  return <Readiness incident={given.incident} hospital={given.hospital} onDone={closeDialog} />;
}

const ReportAny = onTheForm("report-mdu");

export default {
  order: 30,
  board: [{ view: "mdu", place: "lead", Shown: MduGrid }],
  hospital: [
    { view: "mdu", place: "lead", Shown: MduAsk },
    { view: "mdu", Shown: OwnUnit },
  ],
  commands: {
    "notify-mdu": { words: "MDU notice or emergency" },
    "acknowledge-mdu": { words: "MDU answered" },
    "report-mdu": { words: "MDU time or NEG", Form: Report },
    "brief-commander": { words: "Commander told" },
    "activate-mdu": { words: "Activate units", Form: onTheForm("activate-mdu") },
    "confirm-fire-support": { words: "Confirm fire support", Form: onTheForm("confirm-fire-support") },
    "deactivate-mdu": { words: "Deactivate units", Form: onTheForm("deactivate-mdu") },
    "note-mdu-problem": { words: "Note a problem", Form: onTheForm("note-mdu-problem") },
  },
} satisfies Feature;
