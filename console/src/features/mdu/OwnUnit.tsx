import { waiting } from "../../api/outbox";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Time } from "../../design/Clock";
import { Panel } from "../../design/Panel";
import { capital } from "../../design/words";
import { enter } from "../../forms/CommandForm";
import { Actions } from "../../forms/commands";
import { Ask } from "../../slots/Ask";
import type { AtHospital } from "../../slots/feature";
import { Readiness } from "./Readiness";

function useUnit({ incident, hospital }: AtHospital) {
  const view = useView("mdu", { incident: incident.id });
  const unit = useView("region", {})?.region.wording.mdu ?? "unit";
  return { view, unit, row: view?.items.find((each) => each.hospital === hospital) };
}

export function MduAsk(props: AtHospital) {
  const { incident, hospital } = props;
  const { view, unit, row } = useUnit(props);
  const about = { incident: incident.id, hospital };
  const sent = (command: "acknowledge-mdu" | "report-mdu") =>
    waiting(command).some((fields) => fields.incident === incident.id && fields.hospital === hospital);
  if (!view || !row) return null;
  if (row.awaiting && !sent("acknowledge-mdu")) {
    const orders = {
      notification: `Stand by. Your ${unit} may be needed.`,
      activation: `Deploy and ACTIVATE your ${unit} now.`,
      deactivation: `Deactivate your ${unit}.`,
    };
    return (
      <Ask key={row.awaiting} incident={incident} title={`${capital(unit)} ${row.awaiting}`}>
        <p class="said">{orders[row.awaiting]}</p>
        <Button kind="primary" large icon="check" onClick={() => enter("acknowledge-mdu", about, "Order acknowledged")}>
          Acknowledge
        </Button>
      </Ask>
    );
  }
  if (row.ready_at || row.unable || row.deactivated_at || row.awaiting === "deactivation" || sent("report-mdu"))
    return null;
  const polled = view.attention.some(({ command }) => command === "report-mdu");
  return (
    <Ask incident={incident} title={`How soon can your ${unit} be active?`} chime={`mdu ${polled}`}>
      <Readiness {...about} />
    </Ask>
  );
}

export function OwnUnit(props: AtHospital) {
  const { view, unit, row } = useUnit(props);
  if (!view || !row) return null;
  const state = row.deactivated_at
    ? "Deactivated"
    : row.active
      ? "Active"
      : row.activated_at
        ? "Told to activate"
        : "Standing by";
  return (
    <Panel title={`Your ${unit}`} note={state}>
      {row.unable && <p>You answered NEG.</p>}
      {row.ready_at && (
        <p>
          You can be active at <Time at={row.ready_at} />.
        </p>
      )}
      {row.supported_at && <p>The fire service is coming to support you.</p>}
      <Actions incident={props.incident.id} offers={view.offers} except={["acknowledge-mdu"]} />
    </Panel>
  );
}
