import type { Mode } from "../api/types";
import { Badge } from "../design/Badge";

export function ModeBadge({ mode }: { mode: Mode }) {
  return <Badge tone={mode === "actual" ? "actual" : "exercise"}>{mode.toUpperCase()}</Badge>;
}
