/** A device with a real outbox, and a center that answers as a test tells it to. */
import "fake-indexeddb/auto";
import { IDBFactory } from "fake-indexeddb";
import { beforeEach, vi } from "vitest";
import type { Problem } from "../src/api/problem";

export interface Request {
  command: string;
  key: string;
  strict: boolean;
  fields: Record<string, unknown>;
}

type Answer = (request: Request) => Response | Promise<Response>;

export const recorded: Answer = ({ fields }) => Response.json({ subject: fields.incident ?? "new-incident" });

export const unreachable: Answer = () => Promise.reject(new TypeError("Failed to fetch"));

export function refusal(status: number, more: Partial<Problem> = {}): Response {
  const headers = { "Content-Type": "application/problem+json" };
  return Response.json({ status, detail: "Refused.", ...more }, { status, headers });
}

/** A center that finds every entry odd. */
export const doubting: Answer = (request) =>
  request.strict ? refusal(409, { detail: "It has not arrived.", needs_confirmation: true }) : recorded(request);

/** Each test has its own, so that what an earlier test left running reaches nothing. */
export let center: { answer: Answer; requests: Request[] };

/** Every connection that was made to the device's database. */
export let connections: IDBDatabase[];

beforeEach(() => {
  [center, connections] = [{ answer: recorded, requests: [] }, []];
  const factory = new IDBFactory();
  const open = factory.open.bind(factory);
  factory.open = (...named) => {
    const opening = open(...named);
    opening.addEventListener("success", () => connections.push(opening.result));
    return opening;
  };
  const storage = { getItem: () => null, setItem() {}, removeItem() {} };
  vi.stubGlobal("indexedDB", factory);
  vi.stubGlobal("window", { localStorage: storage, sessionStorage: storage });
  vi.stubGlobal("location", { origin: "http://center.invalid" });
  vi.stubGlobal(
    "BroadcastChannel",
    class {
      postMessage() {}
    },
  );
  vi.stubGlobal(
    "fetch",
    async (address: string, { headers, body }: { headers: Record<string, string>; body: string }) => {
      const request = {
        command: address.split("/").at(-1) ?? "",
        key: headers["Idempotency-Key"] ?? "",
        strict: headers.Prefer === "handling=strict",
        fields: JSON.parse(body),
      };
      center.requests.push(request);
      return center.answer(request);
    },
  );
  // The test moves these on itself. The database runs on `setImmediate`, which is left alone.
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "Date"] });
  return () => vi.useRealTimers();
});

/** The console as it is after the page is loaded: all that it knows is what the device kept. */
export async function openTab(name = "Medic") {
  vi.resetModules();
  const [outbox, { become }, { connection }] = [
    await import("../src/api/outbox"),
    await import("../src/api/identity"),
    await import("../src/api/stream"),
  ];
  become({ session: { account: { name, role: "scene" } } as never });
  await outbox.readOutbox();
  return {
    ...outbox,
    loseSignal(): void {
      center.answer = unreachable;
      connection.value = { state: "lost", since: Date.now() };
    },
    /** Resolves when the outbox has sent all that it can. */
    regainSignal(answer = recorded): Promise<void> {
      Object.assign(center, { answer, requests: [] });
      connection.value = { state: "live" };
      return outbox.drain();
    },
    summaries: () => outbox.outbox.value.map(({ summary }) => summary),
  };
}

/** Lets the page's time run until `work` is done. */
export async function inTime<T>(work: Promise<T>): Promise<T> {
  let done = false;
  const finish = () => {
    done = true;
  };
  work.then(finish, finish);
  while (!done) await vi.advanceTimersByTimeAsync(10);
  return work;
}
