/** Views of the past. They never change, so they are asked for directly, and neither refreshed nor kept. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { ask } from "../../api/ask";
import { type Problem, problemOf } from "../../api/problem";
import type { TimelineEntry } from "../../api/types";
import { wholeTimeline } from "../../incident/log";

/** The first moment at which an entry shows. The center's times are finer than a browser's. */
export const shownFrom = (entry: TimelineEntry): number => Date.parse(entry.time) + 1;

export function useEntries(incident: string) {
  const [found, setFound] = useState<{ entries?: TimelineEntry[]; problem?: Problem }>({});
  useEffect(() => {
    wholeTimeline(incident).then(
      (entries) => setFound({ entries: entries.sort((a, b) => shownFrom(a) - shownFrom(b)) }),
      (error) => setFound({ problem: problemOf(error) }),
    );
  }, [incident]);
  return found;
}

async function boardAt(incident: string, moment: number) {
  const then = { incident, as_of: new Date(moment).toISOString() };
  const [summary, roll, capacity, moving, reconciliation] = await Promise.all([
    ask("incident", then),
    ask("roll-call", then),
    ask("capacity", then),
    ask("trips", { ...then, state: "en-route" }),
    ask("reconciliation", then),
  ]);
  const { on_scene: onScene, received } = reconciliation;
  const { categories } = capacity;
  return {
    moment,
    summary,
    calls: roll.items,
    hospitals: capacity.items,
    moving: moving.items,
    onScene,
    received,
    categories,
  };
}

export type Past = Awaited<ReturnType<typeof boardAt>>;

const REST_MS = 150;

/** One board is fetched at a time, so a drag costs the center no more than a live screen does. */
export function usePast(incident: string, moment: number) {
  const [found, setFound] = useState<{ past?: Past; problem?: Problem }>({});
  const slider = useMemo(() => ({ wanted: 0, fetching: false }), [incident]);
  useEffect(() => {
    slider.wanted = moment;
    if (slider.fetching) return;
    slider.fetching = true;
    (async () => {
      for (let asked = 0; asked !== slider.wanted; ) {
        asked = slider.wanted;
        await boardAt(incident, asked).then(
          (past) => setFound({ past }),
          (error) => setFound({ problem: problemOf(error) }),
        );
        await new Promise((resume) => setTimeout(resume, REST_MS));
      }
      slider.fetching = false;
    })();
  }, [slider, moment]);
  return found;
}
