import { expect, test, vi } from "vitest";
import { center, connections, doubting, inTime, openTab, recorded, refusal } from "./device";

type Tab = Awaited<ReturnType<typeof openTab>>;

const incident = "fire";

function depart(tab: Tab, unit: string, sending = {}) {
  const fields = { incident, trip: unit, unit, hospital: "MERCY", patients: [{ category: "red" as const }] };
  return tab.send("record-departure", fields, `${unit} left`, sending);
}

async function offlineWith(...units: string[]): Promise<Tab> {
  const tab = await openTab();
  tab.loseSignal();
  for (const unit of units) await inTime(depart(tab, unit));
  await tab.drain();
  return tab;
}

const unitsSent = () => center.requests.map(({ fields }) => fields.unit);

function first(tab: Tab) {
  const [entry] = tab.outbox.value;
  if (!entry) throw new Error("The outbox is empty.");
  return entry;
}

/** The center takes the next request, and answers it only when told to. */
function slowCenter() {
  let answer = (_: Response) => {};
  const asked = new Promise<void>((tell) => {
    center.answer = () => {
      center.answer = recorded;
      tell();
      return new Promise((give) => {
        answer = give;
      });
    };
  });
  return { asked, answer: (response: Response) => answer(response) };
}

test("an entry that is answered gives its event and leaves nothing behind", async () => {
  const tab = await openTab();

  expect(await depart(tab, "Medic 1")).toEqual({ subject: incident });
  expect((await openTab()).summaries()).toEqual([]);
});

test("entries outlast a reload, and go in order with the times at which they were made", async () => {
  vi.setSystemTime("2030-01-01T10:00:00Z");
  await offlineWith("Medic 1", "Medic 2");
  vi.setSystemTime("2030-01-01T11:00:00Z");

  const tab = await openTab();
  await tab.regainSignal();

  expect(unitsSent()).toEqual(["Medic 1", "Medic 2"]);
  for (const { fields } of center.requests) expect(fields.at).toMatch("2030-01-01T10:0");
  expect(tab.summaries()).toEqual([]);
});

test("the order holds when the device's clock is set back", async () => {
  await offlineWith("Medic 1");
  vi.setSystemTime(Date.now() - 3_600_000);
  const tab = await offlineWith("Medic 2");

  await tab.regainSignal();

  expect(unitsSent()).toEqual(["Medic 1", "Medic 2"]);
});

test.each([
  ["a center that is busy", () => refusal(503)],
  ["a sign-in that ran out", () => refusal(401)],
  ["a proxy's own page", () => new Response("Forbidden", { status: 403 })],
  ["a hotspot's sign-in page", () => new Response("<html>")],
])("%s is no refusal, and the entry goes again with the same key", async (_, answer) => {
  const tab = await offlineWith("Medic 1", "Medic 2");
  const { key } = first(tab);

  await tab.regainSignal(answer);
  expect(unitsSent()).toEqual(["Medic 1"]);
  await tab.regainSignal();

  expect(unitsSent()).toEqual(["Medic 1", "Medic 2"]);
  expect(center.requests[0]?.key).toBe(key);
});

test("the same key given twice makes one entry", async () => {
  const tab = await openTab();

  await Promise.all([depart(tab, "Medic 1", { key: "tap" }), depart(tab, "Medic 1", { key: "tap" })]);

  expect(unitsSent()).toEqual(["Medic 1"]);
});

test("a refusal is thrown to the person who is still at the form", async () => {
  const tab = await openTab();
  center.answer = () => refusal(409, { detail: "Mercy is closed." });

  await expect(depart(tab, "Medic 1")).rejects.toThrow("Mercy is closed.");
  expect(tab.summaries()).toEqual([]);
});

test("a refusal stays in the outbox when the person has left the form", async () => {
  const tab = await openTab();
  center.answer = () => refusal(409);

  await depart(tab, "Medic 1", { attended: () => false });

  expect(tab.refused("record-departure")).toMatchObject([{ unit: "Medic 1" }]);
  expect(tab.waiting("record-departure")).toEqual([]);
});

test("a slow center frees the form, and its late refusal stays in the outbox", async () => {
  const [tab, slow] = [await openTab(), slowCenter()];

  expect(await inTime(depart(tab, "Medic 1"))).toBeUndefined();
  await slow.asked;
  slow.answer(refusal(409));
  await tab.drain();

  expect(first(tab).refusal?.status).toBe(409);
});

test("a doubt is put to the person at the form, and the entry that they confirm goes unquestioned", async () => {
  const tab = await openTab();
  center.answer = doubting;

  await expect(depart(tab, "Medic 1", { key: "tap" })).rejects.toMatchObject({ problem: { needs_confirmation: true } });
  await tab.drain();
  expect([tab.summaries(), unitsSent()]).toEqual([[], ["Medic 1"]]);

  expect(await depart(tab, "Medic 1", { key: "tap", confirmed: true })).toEqual({ subject: incident });
  expect(center.requests).toMatchObject([
    { key: "tap", strict: true },
    { key: "tap", strict: false },
  ]);
});

test("entries that waited for a signal are never questioned", async () => {
  const tab = await offlineWith("Medic 1", "Medic 2");

  await tab.regainSignal(doubting);

  expect(center.requests).toMatchObject([{ strict: false }, { strict: false }]);
  expect(tab.summaries()).toEqual([]);
});

test("a doubt that comes after the form was freed holds nothing up", async () => {
  const [tab, slow] = [await openTab(), slowCenter()];
  const sending = depart(tab, "Medic 1", { key: "tap" });
  await slow.asked;
  await inTime(sending);

  slow.answer(refusal(409, { needs_confirmation: true }));
  await tab.drain();

  expect(center.requests).toMatchObject([
    { key: "tap", strict: true },
    { key: "tap", strict: false },
  ]);
  expect(tab.summaries()).toEqual([]);
});

test("a doubt that comes after the person has left the form holds nothing up", async () => {
  const [tab, slow] = [await openTab(), slowCenter()];
  let there = true;
  const sending = depart(tab, "Medic 1", { attended: () => there });
  await slow.asked;

  there = false;
  slow.answer(refusal(409, { needs_confirmation: true }));

  expect(await sending).toEqual({ subject: incident });
  expect(tab.summaries()).toEqual([]);
});

test("a refused entry holds back its own trip and no other, until it is corrected", async () => {
  const tab = await offlineWith("Medic 1");
  await inTime(tab.send("record-arrival", { incident, trip: "Medic 1", hospital: "STATE" }, "Medic 1 arrived"));
  await inTime(depart(tab, "Medic 2"));
  await tab.regainSignal((request) => (request.fields.unit === "Medic 1" ? refusal(409) : recorded(request)));
  expect(tab.summaries()).toEqual(["Medic 1 left", "Medic 1 arrived"]);
  const { key } = first(tab);

  await tab.regainSignal();
  await tab.retry(first(tab), { hospital: "STATE" });
  await tab.drain();

  expect(center.requests).toMatchObject([{ key, fields: { hospital: "STATE" } }, { command: "record-arrival" }]);
  expect(tab.summaries()).toEqual([]);
});

test("a discarded entry is never sent", async () => {
  const tab = await offlineWith("Medic 1", "Medic 2");

  await tab.discard(first(tab).key);
  await tab.regainSignal();

  expect(unitsSent()).toEqual(["Medic 2"]);
});

test("a correction made while the entry is in the air is not lost to the first version's answer", async () => {
  const tab = await offlineWith("Medic 1");
  const slow = slowCenter();
  tab.regainSignal(center.answer);
  await slow.asked;

  await tab.retry(first(tab), { hospital: "STATE" });
  slow.answer(refusal(409));
  await tab.drain();

  expect(center.requests.map(({ fields }) => fields.hospital)).toEqual(["MERCY", "STATE"]);
});

test("an entry that has gone cannot be corrected in the outbox", async () => {
  const tab = await offlineWith("Medic 1");
  const entry = first(tab);
  await tab.regainSignal();

  await expect(tab.retry(entry, { hospital: "STATE" })).rejects.toThrow("already been sent");
});

test("what follows a declaration goes to the new incident, ahead of later entries", async () => {
  const tab = await offlineWith();
  const sequels = [{ command: "activate-base" as const, fields: { immediate: 3 }, summary: "Base" }];
  await inTime(tab.send("declare-incident", {} as never, "Declared", { key: "declaring", sequels }));
  await inTime(depart(tab, "Medic 1"));

  const reloaded = await openTab();
  await reloaded.regainSignal();

  expect(center.requests).toMatchObject([
    { command: "declare-incident" },
    { command: "activate-base", fields: { incident: "new-incident", immediate: 3 } },
    { command: "record-departure" },
  ]);
  expect(reloaded.declared.value).toEqual({ declaring: "new-incident" });
});

test("one account neither sees nor sends another's entries", async () => {
  await offlineWith("Medic 1");

  const other = await openTab("Someone else");
  await other.regainSignal();

  expect([other.summaries(), unitsSent()]).toEqual([[], []]);
  expect((await openTab()).summaries()).toEqual(["Medic 1 left"]);
});

test("entries are still shown, kept and sent after the browser closes the database", async () => {
  const tab = await offlineWith("Medic 1");

  for (const connection of connections) connection.close();
  await inTime(depart(tab, "Medic 2"));

  expect(tab.summaries()).toEqual(["Medic 1 left", "Medic 2 left"]);
  expect((await openTab()).summaries()).toEqual(["Medic 1 left", "Medic 2 left"]);
  await tab.regainSignal();
  expect(unitsSent()).toEqual(["Medic 1", "Medic 2"]);
});

test("entries go once from the tab's memory when the database cannot be opened again", async () => {
  const tab = await offlineWith("Medic 1");
  vi.spyOn(indexedDB, "open").mockImplementation(() => {
    throw new DOMException("Connection to Indexed Database server lost.", "UnknownError");
  });

  for (const connection of connections) connection.close();
  await inTime(depart(tab, "Medic 2"));
  await tab.regainSignal();

  expect(unitsSent()).toEqual(["Medic 1", "Medic 2"]);
  expect(tab.summaries()).toEqual([]);
});
