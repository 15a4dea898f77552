import { go } from "../../api/route";
import { useView } from "../../api/views";
import { Select } from "../../design/Field";
import { Empty } from "../../design/Panel";
import { local } from "../../design/time";
import type { Feature } from "../../slots/feature";
import type { ScreenContext } from "../../slots/screen";
import { Patients } from "./List";
import "./patients.css";
import { joined } from "./words";

/** Diagnoses and dispositions come in for days after the net has closed. */
function AnyIncident({ account, chosen, open = [] }: ScreenContext) {
  const hospital = account.hospital ?? undefined;
  const past = useView("incidents", account.incident ? undefined : { hospital, status: "closed", limit: 50 });
  const options = [...open, ...(past?.items.filter(({ merged_into }) => !merged_into) ?? [])].map(
    ({ id, mode, location, declared_at, cancelled }) =>
      [
        id,
        joined(mode.toUpperCase(), location.text, local(declared_at).slice(0, 10), cancelled && "canceled"),
      ] as const,
  );
  return (
    <div class="page stack">
      <h1>Patients</h1>
      {!account.incident && (
        <Select
          label="Incident"
          options={[["", "Choose an incident"], ...options]}
          value={chosen ?? ""}
          onChoose={(id) => go("patients", id)}
        />
      )}
      {chosen ? <Patients incident={chosen} hospital={hospital} /> : <Empty>Closed incidents are listed too.</Empty>}
    </div>
  );
}

export default {
  hospital: [{ Shown: ({ incident, hospital }) => <Patients incident={incident.id} hospital={hospital} /> }],
  screens: [{ path: "patients", title: "Patients", roles: ["hospital", "dispatcher"], Shown: AnyIncident }],
} satisfies Feature;
