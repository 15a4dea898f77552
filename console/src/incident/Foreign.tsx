import { useView } from "../api/views";
import { Badge } from "../design/Badge";

export const regionOf = (hospital: string): string | undefined => /^(.+):/.exec(hospital)?.[1];

/** The region of a neighbor's hospital. One of this region's own has no mark. */
export function Foreign({ hospital, lead }: { hospital: string; lead?: string }) {
  const region = regionOf(hospital);
  const neighbors = useView("neighbours", region ? {} : undefined)?.items;
  return region ? (
    <Badge tone="info">
      {lead} {neighbors?.find((each) => each.region === region)?.name ?? region}
    </Badge>
  ) : null;
}
