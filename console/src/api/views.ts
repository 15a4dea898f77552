/** Views that stay current. An event only says which ones to fetch again, so the console needs no rule of its own. */

import { signal } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { ask } from "./ask";
import { keepView, keptView } from "./device";
import { account, owner } from "./identity";
import { isPassing, type Problem, problemOf } from "./problem";
import { routes } from "./routes";
import type { Answer, Attention, Fields, LogEvent, QueryName } from "./types";

/** Events that come many times a minute, and the views that they cannot change. Any other event may change any view. */
const BUSY_EVENTS =
  /^(unit|trip|inbound|walkins|totals|capacity|staging|patient|task)\.|^hospital\.(ack|recalled|silent)$/;
const QUIET_VIEWS: QueryName[] = [
  "region",
  "hospitals",
  "open-incidents",
  "incidents",
  "accounts",
  "test-schedule",
  "test-record",
  "status",
];
/** Where such an event shows. These are fetched ahead of the rest, so that a long list never holds up a figure. */
const SHOWN_FIRST: Partial<Record<QueryName, RegExp>> = {
  capacity: /^(unit|trip|walkins|capacity)\./,
  "roll-call": /^(hospital|capacity)\./,
  trips: /^(unit|trip|inbound)\./,
};
/** Answers to something just typed, which are no use later, and lists of names, which a purge could not reach here. */
const PASSING_VIEWS: QueryName[] = [
  "recommendations",
  "place-check",
  "incidents",
  "accounts",
  "patients",
  "patient",
  "missing",
];

const REST_MS = 100;
const HEAD_START_MS = 200;
const FRAME_MS = 30;
const SCENE_SPREAD_MS = 1500;
const HOSPITAL_SPREAD_MS = 4000;
const KEEP_AFTER_MS = 1000;
/** How long the centre has to answer before what the device kept is shown. */
const PATIENCE_MS = 1500;

const pause = (ms: number) => new Promise((resume) => setTimeout(resume, ms));

class View<N extends QueryName> {
  readonly answer = signal<Answer<N> | undefined>(undefined);
  readonly problem = signal<Problem | undefined>(undefined);
  readers = 0;
  private readonly owner = owner.peek() ?? "";
  private written = "";
  private fetching = false;
  private wanted = false;
  private planned = false;
  private kept = false;
  private keeping = false;
  /** Those who wait for an answer that is newer than their asking. */
  private awaiting: (() => void)[] = [];

  constructor(
    readonly name: N,
    readonly fields: Fields<N>,
    readonly address: string,
  ) {}

  /** What was kept may hold an alert that has since been answered, so the centre is heard first if it can be. */
  async open(): Promise<void> {
    await Promise.race([this.refresh(), pause(PATIENCE_MS)]);
    if (this.answer.peek()) return;
    const kept = await keptView(this.owner, this.address);
    if (kept && !this.answer.peek()) this.answer.value = kept as Answer<N>;
  }

  close(): void {
    for (const tell of this.awaiting.splice(0)) tell();
  }

  renewed(): Promise<void> {
    return new Promise((tell) => {
      this.awaiting.push(tell);
      this.refresh();
    });
  }

  refreshWithin(ms: number): void {
    if (this.planned) return;
    this.planned = true;
    setTimeout(
      () => {
        this.planned = false;
        this.refresh();
      },
      ms * (0.5 + Math.random() / 2),
    );
  }

  /** One fetch runs at a time, and all that is asked for meanwhile becomes one more. */
  async refresh(): Promise<void> {
    this.wanted = true;
    if (this.fetching) return;
    this.fetching = true;
    while (this.wanted && this.readers) {
      this.wanted = false;
      await this.fetch();
      if (this.wanted) await pause(REST_MS);
    }
    this.fetching = false;
  }

  private async fetch(): Promise<void> {
    const answered = this.awaiting.length;
    try {
      const answer = await ask(this.name, this.fields);
      this.problem.value = undefined;
      const written = JSON.stringify(answer);
      if (written !== this.written) this.answer.value = answer;
      this.written = written;
      this.keep();
    } catch (error) {
      const problem = problemOf(error);
      this.problem.value = problem;
      if (isPassing(problem)) return void setTimeout(() => this.refresh(), 3000);
    }
    for (const tell of this.awaiting.splice(0, answered)) tell();
  }

  /** The first answer is kept at once, and later ones after they have been painted. */
  private keep(): void {
    const isSearch = Boolean((this.fields as { text?: string }).text);
    if (this.keeping || isSearch || PASSING_VIEWS.includes(this.name)) return;
    const write = () => owner.peek() === this.owner && keepView(this.owner, this.address, this.answer.peek());
    if (!this.kept) write();
    this.kept = this.keeping = true;
    setTimeout(() => {
      this.keeping = false;
      write();
    }, KEEP_AFTER_MS);
  }
}

const views = new Map<string, View<QueryName>>();

export interface Seen<N extends QueryName> {
  answer?: Answer<N>;
  /** Why the last fetch failed. An older answer may still be there. */
  problem?: Problem;
}

function useShared(names: QueryName[], fields: object | undefined): View<QueryName>[] {
  const addresses = fields ? names.map((name) => JSON.stringify([name, fields, owner.value])) : [];
  const held = useRef<View<QueryName>[]>([]);
  const wanted = useMemo(
    () =>
      addresses.map((address, index) => {
        const view = views.get(address) ?? new View(names[index] as QueryName, fields as never, address);
        views.set(address, view);
        return view;
      }),
    [addresses.join()],
  );
  // The new ones are taken before the old are let go, so that a view in both is not closed.
  const hold = (next: View<QueryName>[]) => {
    for (const view of next) {
      views.set(view.address, view);
      if (view.readers++ === 0) view.open();
    }
    for (const view of held.current) {
      if (--view.readers) continue;
      views.delete(view.address);
      view.close();
    }
    held.current = next;
  };
  useLayoutEffect(() => hold(wanted), [wanted]);
  useLayoutEffect(() => () => hold([]), []);
  return wanted;
}

/** A view for as long as the component is shown. With no `fields`, nothing is fetched. */
export function useSeen<N extends QueryName>(name: N, fields: Fields<N> | undefined): Seen<N> {
  const [view] = useShared([name], fields as object | undefined);
  return { answer: view?.answer.value as Answer<N> | undefined, problem: view?.problem.value };
}

/** What any number of an incident's views say needs doing, and what they offer. */
export function useProcedures(names: string[], incident: string) {
  return useShared(names.filter((name) => name in routes) as QueryName[], { incident }).map(
    ({ answer }) => answer.value as { attention?: Attention[]; offers?: string[] } | undefined,
  );
}

export function useView<N extends QueryName>(name: N, fields: Fields<N> | undefined): Answer<N> | undefined {
  return useSeen(name, fields).answer;
}

/** Fetch again what `event` may have changed, or everything. */
export function refreshViews(event?: LogEvent): void {
  if (`${event?.type}` === "advice.recorded") return; // no live view shows it
  const all = [...views.values()];
  if (!event || !BUSY_EVENTS.test(event.type)) {
    for (const view of all) view.refresh();
    return;
  }
  const touched = all.filter((view) => !QUIET_VIEWS.includes(view.name) && mayReach(event, view));
  const within = unhurried(event);
  if (within) {
    for (const view of touched) view.refreshWithin(within);
    return;
  }
  const first = touched.filter(({ name }) => SHOWN_FIRST[name]?.test(event.type));
  const head = Promise.all(first.map((view) => view.renewed()));
  Promise.race([head, pause(HEAD_START_MS)]).then(async () => {
    await pause(FRAME_MS);
    for (const view of touched) if (!first.includes(view)) view.refresh();
  });
}

/** Hundreds of screens hear each event. Those that it does not concern spread their fetches out, and merge them. */
function unhurried({ actor, data }: LogEvent): number {
  const own = account.peek();
  if (!own || actor === own.name) return 0;
  if (own.role === "scene") return SCENE_SPREAD_MS;
  const named = data as { hospital?: string; previous?: string; origin?: string };
  const concerned = [named.hospital, named.previous, named.origin].includes(own.hospital ?? "");
  return own.role === "hospital" && !concerned ? HOSPITAL_SPREAD_MS : 0;
}

/** Actual incidents share beds. An exercise shares nothing. */
function mayReach({ mode, subject }: LogEvent, { fields }: View<QueryName>): boolean {
  return mode === "actual" || ((fields as { incident?: string }).incident ?? subject) === subject;
}

/** Fetch every view again, and wait until each has its new answer. */
export async function renewViews(): Promise<void> {
  await Promise.all([...views.values()].map((view) => view.renewed()));
}
