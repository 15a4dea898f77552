import type { Answer } from "../../api/types";
import { Badge } from "../../design/Badge";
import { Time } from "../../design/Clock";
import { ModeBadge } from "../../incident/Mode";
import { TYPES } from "../../incident/words";

export type Alert = Answer<"inbox">["items"][number];

export function AlertWords({ alert }: { alert: Alert }) {
  const { kind, mode } = alert;
  return (
    <div class="alert-words">
      <h3 class="row">
        {mode ? <ModeBadge mode={mode} /> : <Badge>{alert.status.toUpperCase()}</Badge>}
        {kind === "cancel" && <Badge tone="warning">Canceled</Badge>}
        {kind === "update" && <Badge tone="info">Updated</Badge>}
        {alert.expired && <Badge>Expired</Badge>}
        <bdi>{alert.headline}</bdi>
      </h3>
      <small>
        {TYPES[alert.type]} · <bdi>{alert.location.text}</bdi> · from <bdi>{alert.sender_name}</bdi> · sent{" "}
        <Time at={alert.sent} />
      </small>
    </div>
  );
}
