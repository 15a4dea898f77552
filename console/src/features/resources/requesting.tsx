import { useView } from "../../api/views";
import type { Options } from "../../design/Field";
import { optionsOf } from "../../design/words";
import { Generated } from "../../forms/Generated";
import type { Given } from "../../slots/feature";
import { FORCES, type View } from "./words";

const LABELS = {
  agency: "Who is asking",
  count: "How many",
  channel: "Radio channel",
  information: "Hazards and closed roads",
  fire_department: "A fire department runs this service",
  through: "If not, through which fire department",
  region: "Ask a neighboring region instead",
};
const WHERE = ["town", "respond_to", "channel", "information"];

export function useTrailerOptions(): Options {
  return useView("region", {})?.region.resources?.trailers?.map(({ id, name }) => [id, name] as const) ?? [];
}

function known({ requests, situation }: View) {
  const last = requests.at(-1);
  return { town: situation.town, agency: last?.agency, respond_to: last?.respond_to, channel: last?.channel };
}

export function TrailerRequest({ given }: { given: Given }) {
  const view = useView("resources", { incident: given.incident });
  const neighbors = optionsOf(view?.neighbours ?? {});
  const again = view?.requests.some(({ what }) => what === "trailer");
  return (
    <Generated
      key={Boolean(view)}
      command="request-trailer"
      given={given}
      labels={LABELS}
      options={{ region: neighbors }}
      first={view && { ...known(view), count: again ? undefined : view.suggested_trailers }}
      only={["agency", "count", ...WHERE, "fire_department", "through", ...(neighbors.length ? ["region"] : [])]}
    />
  );
}

export function TaskForceRequest({ given }: { given: Given }) {
  const view = useView("resources", { incident: given.incident });
  return (
    <Generated
      key={Boolean(view)}
      command="request-task-force"
      given={given}
      labels={{ ...LABELS, kind: "What is needed" }}
      options={{ kind: optionsOf(FORCES) }}
      first={view && known(view)}
      only={["agency", "kind", "count", "hours", ...WHERE]}
    />
  );
}
