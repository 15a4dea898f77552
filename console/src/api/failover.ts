import { ask } from "./ask";
import { call, center, moveTo, regionCenters } from "./center";
import { setClock } from "./clock";
import { remember } from "./remembered";

const PATIENCE_MS = 2500;

/** Learn the region's centers and clock now, because both are needed when this center no longer answers. */
export async function learnCenters(): Promise<void> {
  const asked = Date.now();
  const { centre_urls, time } = await ask("centres", {});
  setClock(time, asked);
  regionCenters.value = centre_urls;
  remember("centres", centre_urls);
}

/** Move to the first center that can reach the log. Failing that, an old picture is better than none. */
export async function findCenter(): Promise<void> {
  const origins = [...new Set([center.peek(), location.origin, ...regionCenters.peek()])];
  if (origins.length === 1) return;
  const answering = new Set<string>();
  const current = await Promise.any(
    origins.map(async (origin) => {
      const response = await call("/region", { origin, signal: AbortSignal.timeout(PATIENCE_MS) });
      const view = await response.json();
      if (response.ok) answering.add(origin);
      // A 401 comes from a working center too: the one to sign in at.
      if (response.ok ? view.stale_since : response.status !== 401) throw new Error("This center is behind.");
      return origin;
    }),
  ).catch(() => undefined);
  moveTo(current ?? origins.find((origin) => answering.has(origin)) ?? center.peek());
}
