/** What the device keeps for when there is no network: the last answer of each view, and the outbox. */
import { type DBSchema, openDB } from "idb";
import type { Problem } from "./problem";
import type { CommandName } from "./types";

export interface Entry {
  /** The idempotency key. */
  key: string;
  owner: string;
  /** Its place in the queue. */
  order: number;
  command: CommandName;
  fields: { at: string; [field: string]: unknown };
  summary: string;
  refusal?: Problem;
}

interface Stores extends DBSchema {
  views: { key: [owner: string, address: string]; value: { answer: unknown; keptAt: number } };
  outbox: { key: string; value: Entry };
}

const VIEWS_LAST_MS = 3 * 86_400_000;

/** Undefined in a browser that refuses storage. Everything then lives in the tab alone. */
const database = (async () =>
  openDB<Stores>("cmed", 1, {
    upgrade(db) {
      db.createObjectStore("views");
      db.createObjectStore("outbox", { keyPath: "key" });
    },
  }))().catch(() => undefined);

export async function keptView(owner: string, address: string): Promise<unknown> {
  return (await (await database)?.get("views", [owner, address]))?.answer;
}

export async function keepView(owner: string, address: string, answer: unknown): Promise<void> {
  await (await database)?.put("views", { answer, keptAt: Date.now() }, [owner, address]);
}

/** Views hold names, so they go with their owner, or after a few days if the owner's tab was simply closed. */
export async function dropViews(owner?: string): Promise<void> {
  let cursor = await (await database)?.transaction("views", "readwrite").store.openCursor();
  for (; cursor; cursor = await cursor.continue()) {
    if (cursor.key[0] === owner || Date.now() - cursor.value.keptAt > VIEWS_LAST_MS) cursor.delete();
  }
}

/** Entries that the device had no room for. They still go, as long as the tab stays open. */
const unstored = new Map<string, Entry>();

export async function keptEntries(owner: string): Promise<Entry[]> {
  const stored = (await (await database)?.getAll("outbox").catch(() => undefined)) ?? [];
  return [...stored.filter(({ key }) => !unstored.has(key)), ...unstored.values()]
    .filter((entry) => entry.owner === owner)
    .sort((a, b) => a.order - b.order);
}

export async function keepEntry(entry: Entry): Promise<void> {
  const stored = await (await database)?.put("outbox", entry).catch(() => undefined);
  if (stored) unstored.delete(entry.key);
  else unstored.set(entry.key, entry);
}

export async function dropEntry(key: string): Promise<void> {
  unstored.delete(key);
  await (await database)?.delete("outbox", key).catch(console.warn);
}
