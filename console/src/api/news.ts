/** What has become of an incident as a whole. A view shows only where it stands now, and the change could go unseen. */
import { signal } from "@preact/signals";
import type { LogEvent } from "./types";

const KINDS = {
  "incident.closed": "closed",
  "incident.cancelled": "canceled",
  "incident.reopened": "reopened",
  "incident.reclassified": "reclassified",
  "incidents.merged": "merged",
} as const;

export const NEWS = Object.keys(KINDS);

export interface News {
  kind: (typeof KINDS)[keyof typeof KINDS];
  incident: string;
  actor?: string;
  /** The center's own sentence, if it has one. */
  text?: string;
  /** For a merge: where the incident was said to be, and the one that stays. */
  place?: string;
  into?: string;
}

export const latestNews = signal<News | undefined>(undefined);

export function noteNews({ type, subject, actor, data }: LogEvent): void {
  const kind = KINDS[type as keyof typeof KINDS];
  const { text, place, into } = data as Partial<News>;
  if (kind) latestNews.value = { kind, incident: subject, actor, text, place, into };
}
