/** Reaching any entry of an incident's log, however old. */
import { useEffect, useState } from "preact/hooks";
import { ask } from "../api/ask";
import type { TimelineEntry } from "../api/types";

const TYPING_MS = 200;

export async function wholeTimeline(incident: string, after = 0): Promise<TimelineEntry[]> {
  const { items, next } = await ask("timeline", { incident, after });
  return next ? [...items, ...(await wholeTimeline(incident, Number(/after=(\d+)/.exec(next)?.[1])))] : items;
}

/** The text once the typing has paused, since each search reads the whole log. */
export function usePaused(typed: string | undefined): string | undefined {
  const [text, setText] = useState(typed);
  useEffect(() => {
    const pause = setTimeout(() => setText(typed), TYPING_MS);
    return () => clearTimeout(pause);
  }, [typed]);
  return text;
}
