import { useCapacity } from "../../incident/capacity";
import type { Feature, Given } from "../../slots/feature";
import { CapacityForm } from "./forms";

function Capacity({ given }: { given: Given }) {
  const row = useCapacity(given.incident).find(({ hospital }) => hospital === given.hospital);
  return row ? <CapacityForm incident={given.incident} row={row} /> : null;
}

export default {
  commands: { "report-capacity": { words: "Capacity", Form: Capacity } },
} satisfies Feature;
