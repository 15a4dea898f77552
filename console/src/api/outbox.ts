/** Every command is written to the device first, and then goes once and in order, whenever a centre can be reached. */
import { batch, signal } from "@preact/signals";
import { ask } from "./ask";
import { now } from "./clock";
import { dropEntry, type Entry, keepEntry, keptEntries } from "./device";
import { owner } from "./identity";
import { Declined, isPassing, type Problem, problemOf } from "./problem";
import { connection } from "./stream";
import type { CommandName, Fields, LogEvent } from "./types";
import { renewViews } from "./views";

/** How long a person waits at a form before the entry is left to the outbox. */
const PATIENCE_MS = 2500;

export const outbox = signal<Entry[]>([]);

/** Entries that have gone, until the views show them. Without this, an answered alert would sound again for a moment. */
const landing = signal<Entry[]>([]);

const otherTabs = new BroadcastChannel("cmed.outbox");
otherTabs.onmessage = () => readOutbox();

/** Those still waiting at a form, by key. */
const watchers = new Map<string, (outcome: LogEvent | Declined | undefined) => void>();
export const isWatched = (entry: Entry): boolean => watchers.has(entry.key);

/** `crypto.randomUUID` would need HTTPS. */
export function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * Record a command. It gives the event, or nothing if the entry is waiting in the outbox. A refusal that comes while
 * the person is still there is thrown, and one that comes later stays in the outbox.
 */
export async function send<N extends CommandName>(
  command: N,
  fields: Fields<N>,
  summary: string,
): Promise<LogEvent | undefined> {
  const key = newKey();
  const given = fields as { at?: string };
  const at = given.at ?? new Date(now()).toISOString();
  const outcome = new Promise<LogEvent | Declined | undefined>((tell) => watchers.set(key, tell));
  await keepEntry({ key, owner: owner.peek() ?? "", order: nextOrder(), command, fields: { ...given, at }, summary });
  await changed();
  drain();
  setTimeout(
    () => watchers.get(key)?.(undefined),
    ["lost", "stale"].includes(connection.peek().state) ? 0 : PATIENCE_MS,
  );
  const answer = await outcome;
  watchers.delete(key);
  if (answer instanceof Declined) {
    await discard(key);
    throw answer;
  }
  await readOutbox();
  return answer;
}

let lastOrder = 0;

/** The device's clock may be set back while entries wait. */
function nextOrder(): number {
  lastOrder = Math.max(Date.now(), lastOrder + 1, ...outbox.peek().map(({ order }) => order + 1));
  return lastOrder;
}

/** Send a refused entry again. A refusal recorded nothing, so its key is still unused. */
export async function retry({ refusal: _, ...entry }: Entry, amended: object = {}): Promise<void> {
  await keepEntry({ ...entry, fields: { ...entry.fields, ...amended } });
  await changed();
  drain();
}

export async function discard(key: string): Promise<void> {
  await dropEntry(key);
  await changed();
  drain();
}

/** The entries of `command` that are on their way, so that a screen does not ask for them twice. */
export function waiting<N extends CommandName>(command: N): Fields<N>[] {
  return [...landing.value, ...outbox.value]
    .filter((entry) => entry.command === command && !entry.refusal)
    .map(({ fields }) => fields as never);
}

export async function readOutbox(): Promise<Entry[]> {
  const whose = owner.peek();
  const entries = whose ? await keptEntries(whose) : [];
  if (whose === owner.peek() && (entries.length || outbox.peek().length)) show(entries);
  return whose === owner.peek() ? entries : [];
}

function show(entries: Entry[]): void {
  const gone = outbox.peek().filter(({ key, refusal }) => !refusal && !entries.some((entry) => entry.key === key));
  batch(() => {
    outbox.value = entries;
    landing.value = [...landing.peek(), ...gone];
  });
  if (!gone.length) return;
  renewViews().then(() => {
    landing.value = landing.peek().filter((entry) => !gone.includes(entry));
  });
}

async function changed(): Promise<void> {
  otherTabs.postMessage("changed");
  await readOutbox();
}

let draining = Promise.resolve();
let queued = false;

/** Two tabs may send the same entry at once. Both start from the oldest, and its key makes the second a repeat. */
export function drain(): void {
  if (queued) return;
  queued = true;
  draining = draining
    .then(async () => {
      queued = false;
      for (let entry = next(await readOutbox()); entry && (await deliver(entry)); ) entry = next(await readOutbox());
    })
    .catch(console.error);
}

/** A refused entry holds back only what follows it on the same trip. */
function next(entries: Entry[]): Entry | undefined {
  const held = new Set<unknown>();
  for (const entry of entries) {
    if (!entry.refusal && !held.has(entry.fields.trip)) return entry;
    if (entry.fields.trip) held.add(entry.fields.trip);
  }
  return undefined;
}

/** Whether the centre gave its word on the entry, for or against. */
async function deliver(entry: Entry): Promise<boolean> {
  let outcome: LogEvent | Declined;
  try {
    outcome = await ask(entry.command, entry.fields as never, entry.key);
    await dropEntry(entry.key);
  } catch (error) {
    const refusal: Problem = problemOf(error);
    if (isPassing(refusal) || entry.owner !== owner.peek()) return false;
    await keepEntry({ ...entry, refusal });
    outcome = new Declined(refusal);
  }
  otherTabs.postMessage("changed");
  watchers.get(entry.key)?.(outcome);
  return true;
}
