/** What is half entered, kept so that a reload loses nothing. It may hold names, so it goes when its owner does. */
import { owner } from "./identity";
import { recall, remember } from "./remembered";

const LASTS_MS = 6 * 3_600_000;

type Drafts = Record<string, { owner?: string; keptAt: number; draft: unknown }>;

function current(): Drafts {
  const all = Object.entries(recall<Drafts>("drafts") ?? {});
  return Object.fromEntries(all.filter(([, { keptAt }]) => Date.now() - keptAt < LASTS_MS));
}

export const keptDraft = <T>(name: string) => current()[`${owner.peek()} ${name}`]?.draft as T | undefined;

/** Undefined drops it. */
export function keepDraft(name: string, draft: unknown): void {
  const kept = draft === undefined ? undefined : { owner: owner.peek(), keptAt: Date.now(), draft };
  remember("drafts", { ...current(), [`${owner.peek()} ${name}`]: kept });
}

/** Drops those of `whose`, and any that are too old. */
export function dropDrafts(whose?: string): void {
  remember("drafts", Object.fromEntries(Object.entries(current()).filter(([, kept]) => kept.owner !== whose)));
}

/** A draft's name ends with its incident's id, and it follows that incident into a merge. */
export function moveDrafts(from: string, into: string): void {
  const all = Object.entries(current());
  const moved = all
    .filter(([name]) => name.endsWith(from))
    .map(([name, kept]) => [name.slice(0, -from.length) + into, kept]);
  remember("drafts", Object.fromEntries([...all.filter(([name]) => !name.endsWith(from)), ...moved]));
}
