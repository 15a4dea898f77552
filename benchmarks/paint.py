"""How long a board of 70 hospitals and 1,000 patients takes to paint a change, beside an all but empty board.

.venv/bin/python -m benchmarks.paint

The boards are open on one real center, and take turns, so that whatever else the machine does falls on all alike.
It exits 1 if any 95th percentile from push to paint is over 100 ms.
"""

import argparse
import statistics
from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psutil
from playwright.sync_api import CDPSession, Page, expect

from benchmarks import machine
from tests.browser import staging
from tests.browser.chromium import Screens, chromium, panel
from tests.support.api import Caller
from tests.support.center import Center

HOSPITALS = 70
PATIENTS = 1000
LOAD = "ry"
ON_THE_ROAD = [100, 500]  # a very large response, and every patient at once
TARGET_MS = 100
WARM_UP = 2
CHANGES = {"report-walk-ins": "a walk-in", "record-departure": "a departure"}
DISPLAY = {"width": 1920, "height": 1080}

# Notes when the page is first handed changed rows, and what it is fetching. It runs before the console's own script.
HEAR = """const parse = JSON.parse;
JSON.parse = (text) => {
  const value = parse(text);
  if (value?.from && value.rows) window.heardAt ??= performance.now();
  return value;
};
const ask = fetch;
window.fetch = (address, options) => {
  window.asking = (window.asking ?? 0) + 1;
  return ask(address, options).finally(() => { asking--; window.answeredAt = performance.now(); });
};"""

QUIET = """async () => {
  while (asking || performance.now() - answeredAt < 200) await new Promise((next) => setTimeout(next, 50));
}"""

# A message that is posted from an animation frame is delivered once that frame has been painted.
CHANGE = """async ([token, command, fields, watched]) => {
  const painted = new Promise((done) => new MutationObserver((_, watch) => {
    watch.disconnect();
    requestAnimationFrame(() => {
      const {port1, port2} = new MessageChannel();
      port1.onmessage = () => done(performance.now());
      port2.postMessage(null);
    });
  }).observe(document.querySelector(watched), {
    childList: true, subtree: command === "report-walk-ins", characterData: command === "report-walk-ins",
  }));
  window.heardAt = undefined;
  const sentAt = performance.now();
  await fetch(`/api/v1/commands/${command}`, {
    method: "POST",
    headers: {Authorization: `Bearer ${token}`, "Content-Type": "application/json"},
    body: JSON.stringify(fields),
  });
  const paintedAt = await painted;
  return [paintedAt - window.heardAt, paintedAt - sentAt];
}"""


class Board(NamedTuple):
    name: str
    incident: str
    hospitals: int
    page: Page
    probe: CDPSession


class Sample(NamedTuple):
    from_push: float
    from_command: float
    page_work: float
    center_work: float


def region() -> dict[str, Any]:
    hospitals = [
        {
            "id": f"H{number:02}",
            "name": f"Test Hospital {number:02}",
            "location": {"lat": 39.8 + number // 10 / 15, "lon": -80.3 + number % 10 / 15},
            "sectors": ["few"] if number < 3 else [],
        }
        for number in range(HOSPITALS)
    ]
    return {"id": "large", "name": "Large County", "timezone": "America/New_York", "hospitals": hospitals}


def stage(dispatcher: Caller, hospitals: int, patients: int, on_the_road: int, **declared: Any) -> str:
    incident = dispatcher.declare(patients=max(patients, 1), **declared)
    for number in range(hospitals):
        dispatcher.send("report-capacity", incident=incident, hospital=f"H{number:02}", counts=staging.counts(9, 9, 30))
    for unit in range(patients // len(LOAD)):
        hospital = f"H{unit % hospitals:02}"
        trip = staging.depart(dispatcher, incident, f"Unit {unit}", hospital, staging.load(LOAD))
        if unit >= on_the_road:
            dispatcher.send("record-arrival", incident=incident, trip=trip, hospital=hospital)
    return incident


def show(screens: Screens, name: str, incident: str, hospitals: int) -> Board:
    page = screens.open(size=DISPLAY, before=lambda blank: blank.add_init_script(HEAR))
    page.goto(f"{screens.center.url}/#/incidents/{incident}")
    expect(panel(page, "Hospitals").locator("tbody tr")).to_have_count(hospitals)
    expect(page.locator(".map-county").first).to_be_attached()
    probe = page.context.new_cdp_session(page)
    probe.send("Performance.enable")
    return Board(name, incident, hospitals, page, probe)


def change(board: Board, kind: str, center: Center, turn: int) -> Sample:
    row = turn % min(board.hospitals, 10)  # one that is in sight
    fields: dict[str, Any] = {"incident": board.incident, "hospital": f"H{row:02}"}
    if kind == "report-walk-ins":
        fields["counts"] = {"green": 1}
        watched = f".board-hospitals tbody tr:nth-child({row + 1}) td:last-child"
    else:
        fields |= {"unit": f"Medic {turn}", "patients": staging.load("g")}
        watched = ".board-trips .list"
    before = work(board, center)
    from_push, from_command = board.page.evaluate(CHANGE, [center.token(), kind, fields, watched])
    after = work(board, center)
    board.page.evaluate(QUIET)
    return Sample(from_push, from_command, after[0] - before[0], after[1] - before[1])


def work(board: Board, center: Center) -> tuple[float, float]:
    """Processor time so far of the page's main thread and of the center. A busy machine changes it little."""
    metrics = {each["name"]: each["value"] for each in board.probe.send("Performance.getMetrics")["metrics"]}
    return 1000 * metrics["ThreadTime"], 1000 * sum(psutil.Process(center.process.pid).cpu_times()[:2])


def p95(times: Sequence[float]) -> float:
    return statistics.quantiles(times, n=20, method="inclusive")[-1]


def report(samples: dict[tuple[str, str], list[Sample]]) -> None:
    print("In ms. Pairs are the median and the 95th percentile.\n")
    print("| board | change | push to paint | command to paint | page's processor time | center's |")
    print("| --- " * 6 + "|")
    for (board, kind), taken in samples.items():
        pairs = (f"{statistics.median(column):.0f}, {p95(column):.0f}" for column in zip(*taken, strict=True))
        print(f"| {board} | {CHANGES[kind]} | {' | '.join(pairs)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--changes", type=int, default=20, help="of each kind, on each board")
    changes = parser.parse_args().changes
    samples: dict[tuple[str, str], list[Sample]] = defaultdict(list)
    with TemporaryDirectory() as scratch, staging.center_on(region(), Path(scratch)) as center, chromium() as browser:
        dispatcher, screens = center.caller(), Screens(browser, center)
        small = stage(dispatcher, 3, len(LOAD), 1, sectors=["few"])
        large = {units: stage(dispatcher, HOSPITALS, PATIENTS, units) for units in ON_THE_ROAD}
        boards = [show(screens, "baseline", small, 3)]
        boards += [show(screens, f"large, {units} units on the road", each, HOSPITALS) for units, each in large.items()]
        for turn, board, kind in product(range(WARM_UP + changes), boards, CHANGES):
            sample = change(board, kind, center, turn)
            if turn >= WARM_UP:
                samples[board.name, kind].append(sample)
        print(f"Chromium {browser.version}. {machine.described()}")
    report(samples)
    slowest = max(p95([sample.from_push for sample in taken]) for taken in samples.values())
    raise SystemExit(int(slowest > TARGET_MS))


if __name__ == "__main__":
    main()
