// Runs before the page's own script. It lets a test decide how quick a hand is, and how slow the centre.
(() => {
  const realNow = performance.now.bind(performance);
  const realFetch = fetch;
  let [ahead, stopped] = [0, undefined];
  let letThrough = () => {};
  let gate;

  // The guard against stray taps reads this clock and no other.
  performance.now = () => stopped ?? realNow() + ahead;
  const frame = () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));

  window.hands = {
    /** Every command that the page has tried to send. */
    sent: [],
    /** While set, commands go no further than the page, and are answered as if about this incident. */
    pretending: undefined,
    /** Fields to put into the answers of views, by the end of the view's path. */
    amended: {},
    stopClock() {
      stopped = performance.now();
    },
    /** A second passes, so whatever was tapped or moved before is long ago. */
    pause() {
      [ahead, stopped] = [ahead + 1000, undefined];
    },
    holdAnswers() {
      gate = new Promise((open) => (letThrough = open));
    },
    answer() {
      gate = undefined;
      letThrough();
    },
    /** Whether the outbox is empty and the page has drawn what came of it. */
    async isSettled() {
      const outbox = await new Promise((opened) => {
        indexedDB.open("cmed").onsuccess = ({ target }) => opened(target.result);
      });
      const waiting = await new Promise((counted) => {
        outbox.transaction("outbox").objectStore("outbox").count().onsuccess = ({ target }) => counted(target.result);
      });
      outbox.close();
      await frame();
      return !waiting && !document.querySelector("button[aria-busy=true]");
    },
    /** Fill in whatever a form needs before it can be sent. */
    async fill(form) {
      const type = async (field, value) => {
        field.value = value;
        for (const kind of ["input", "change"]) field.dispatchEvent(new Event(kind, { bubbles: true }));
        await Promise.resolve();
      };
      const figures = [...form.querySelectorAll(".counter input, .bed-fields input")];
      if (figures.length && figures.every(({ value }) => !value)) await type(figures[0], "1");
      if (!form.querySelector(".load")) form.querySelector(".colors button")?.click();
      for (const field of form.querySelectorAll("input, select")) {
        if (!field.validity.valueMissing) continue;
        if (field.type === "radio") field.click();
        else if (field.options) await type(field, [...field.options].findLast(({ value }) => value)?.value ?? "");
        else await type(field, field.type === "number" ? "1" : "Test");
      }
    },
  };

  window.fetch = async (address, init) => {
    const { pathname } = new URL(address, location.href);
    const [, command] = pathname.split("/commands/");
    if (!command) {
      const answer = await realFetch(address, init);
      const [, more] = Object.entries(hands.amended).find(([end]) => pathname.endsWith(end)) ?? [];
      return more && answer.ok ? Response.json({ ...(await answer.json()), ...more }) : answer;
    }
    hands.sent.push({ command, fields: JSON.parse(init.body) });
    const answer = hands.pretending
      ? Response.json({ subject: hands.pretending, data: {} })
      : await realFetch(address, init);
    await gate;
    return answer;
  };
})();
