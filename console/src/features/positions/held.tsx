/** Which position this device's user holds. The device remembers it, since crews share one account. */
import { effect, signal } from "@preact/signals";
import { latestNews } from "../../api/news";
import { recall, remember } from "../../api/remembered";
import { go } from "../../api/route";
import { RowButton } from "../../design/Button";
import { closeDialog } from "../../design/Dialog";
import type { InIncident } from "../../slots/feature";

type Held = { incident: string; id: string; name: string };

const held = signal(recall<Held>("position"));
export const heldIn = (incident: string) => (held.value?.incident === incident ? held.value : undefined);

effect(() => {
  const [news, own] = [latestNews.value, held.peek()];
  if (news?.kind !== "merged" || !news.into || own?.incident !== news.incident) return;
  held.value = { ...own, incident: news.into };
  remember("position", held.peek());
});

export function hold(position?: Held): void {
  remember("position", position);
  held.value = position;
  closeDialog();
  scrollTo(0, 0);
}

/** All that positions add to the scene's first screen. */
export function OwnPosition({ incident }: InIncident) {
  const own = heldIn(incident.id);
  if (!own && !incident.offers.includes("assign-position")) return null;
  return (
    <ul class="panel list way-in">
      <RowButton onClick={() => go("position", incident.id)}>
        <span class="grow">
          <b>{own?.name ?? "Take a position"}</b>
          <small>{own ? "Your checklist and tools" : "Staging, triage, treatment and the rest"}</small>
        </span>
      </RowButton>
    </ul>
  );
}
