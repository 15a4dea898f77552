/** Which triage categories a screen offers. The center says, because gray is used only in some regions and incidents. */
import type { Category } from "../api/types";
import { useView } from "../api/views";
import { CATEGORIES } from "../design/Triage";

/** For patients. Until there is an incident, or until its view has come, they are the region's. */
export function useCategories(incident?: string): Category[] {
  const own = useView("incident", incident ? { incident } : undefined)?.categories;
  const gray = useView("region", {})?.region.gray;
  return own ?? CATEGORIES.filter((category) => gray || category !== "gray");
}

/** Those that hospitals are asked to give their room for. Some regions ask for room for the dead. */
export function useRoomCategories(incident: string): Category[] {
  return useView("capacity", incident ? { incident } : undefined)?.categories ?? [];
}
