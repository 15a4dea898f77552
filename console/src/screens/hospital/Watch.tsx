import { useLayoutEffect } from "preact/hooks";
import { waiting } from "../../api/outbox";
import { go } from "../../api/route";
import type { Incident } from "../../api/types";
import { useView } from "../../api/views";
import { Button } from "../../design/Button";
import { Notice } from "../../design/Notice";
import { usePressing } from "../../design/pressing";
import { useChimeAgain } from "../../design/sound";
import { IncidentName } from "../../incident/Name";
import { useUnitAsks } from "./asks";

interface Props {
  incident: Incident;
  hospital: string;
  /** This incident is the one on the screen, which has its units' cards. */
  shown: boolean;
  onRoll: (silent: boolean) => void;
}

/** Listens to one open incident, whichever is on the screen. */
export function Watch({ incident: { id }, hospital, shown, onRoll }: Props) {
  const call = useView("roll-call", { incident: id })?.items.find((row) => row.hospital === hospital);
  const answering = waiting("acknowledge-alert").some(({ incident }) => incident === id);
  const silent = Boolean(call && call.state !== "acknowledged") && !answering;
  useLayoutEffect(() => onRoll(silent), [silent]);
  const asks = useUnitAsks(id, hospital);
  useChimeAgain(
    `units ${id}`,
    asks?.map(({ news }) => news),
  );
  const elsewhere = shown ? undefined : asks?.map(({ words }) => words).join(", ");
  const card = usePressing<HTMLDivElement>(elsewhere && "a unit of another incident");
  const coming = useView("trips", { incident: id, hospital })?.items.filter(
    (trip) => trip.hospital === hospital && trip.state === "en-route",
  );
  if (shown || !(elsewhere || coming?.length)) return null;
  return (
    <div ref={card}>
      <Notice
        tone={elsewhere ? "warning" : undefined}
        action={<Button onClick={() => go("incidents", id)}>Go to that incident</Button>}
      >
        <b>{elsewhere || `Coming to you: ${coming?.map(({ unit }) => unit).join(", ")}`}.</b> <IncidentName id={id} />
      </Notice>
    </div>
  );
}
