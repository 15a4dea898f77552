"""Whether making the paperwork for 1,000 patients slows the live board, beside the same board left alone.

.venv/bin/python -m benchmarks.report

One sample is a command and then the capacity view, which is what a screen waits for. The conditions take turns on one
real center, so that whatever else the machine does falls on all alike. One is an empty loop in another process, as nice
as a worker: that is the cost of sharing the processor with anything. It exits 1 if the report adds more than 10 ms to
the quiet board's median, or 50 ms to its 95th percentile.
"""

import argparse
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import machine
from benchmarks.paint import HOSPITALS, PATIENTS, region, stage
from cmed_records.workers.__main__ import NICENESS
from tests.browser import staging
from tests.support.api import Caller

BASELINE, CONTROL, REPORT, FORMS = "nothing", "an unrelated loop", "after-action.pdf", "all-forms.pdf"
ON_THE_ROAD = 100
REST_SECONDS = 0.03
BASELINE_SAMPLES = 60
MOST_ADDED_MS = (10, 50)


def sample(dispatcher: Caller, incident: str) -> float:
    time.sleep(REST_SECONDS)
    began = time.perf_counter()
    dispatcher.send("report-capacity", incident=incident, hospital="H00", counts=staging.counts(9, 9, 30))
    dispatcher.rows(incident, "capacity")
    return (time.perf_counter() - began) * 1000


def make(reader: Caller, incident: str, name: str) -> float:
    began = time.perf_counter()
    reply = reader.call("GET", f"/api/v1/incidents/{incident}/exports/{name}")
    assert reply.body.startswith(b"%PDF"), reply.body[:300]
    return time.perf_counter() - began


def beside_a_loop(dispatcher: Caller, incident: str) -> list[float]:
    with subprocess.Popen([sys.executable, "-c", f"import os\nos.nice({NICENESS})\nwhile True: pass"]) as loop:
        try:
            return [sample(dispatcher, incident) for _ in range(BASELINE_SAMPLES)]
        finally:
            loop.kill()


def middle_and_tail(samples: list[float]) -> tuple[float, float]:
    return statistics.median(samples), statistics.quantiles(samples, n=20, method="inclusive")[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = parser.parse_args().rounds
    waits: defaultdict[str, list[float]] = defaultdict(list)
    took: defaultdict[str, list[float]] = defaultdict(list)
    with (
        TemporaryDirectory() as folder,
        staging.center_on(region(), Path(folder)) as center,
        ThreadPoolExecutor(1) as pool,
    ):
        dispatcher, reader = center.caller(), center.caller(name="reader")
        print(f"Entering {PATIENTS:,} patients.", flush=True)
        incident = stage(dispatcher, HOSPITALS, PATIENTS, ON_THE_ROAD)
        for number in range(1, rounds + 1):
            print(f"Round {number} of {rounds}.", flush=True)
            waits[BASELINE] += [sample(dispatcher, incident) for _ in range(BASELINE_SAMPLES)]
            waits[CONTROL] += beside_a_loop(dispatcher, incident)
            for name in (REPORT, FORMS) if number == rounds else (REPORT,):
                making = pool.submit(make, reader, incident, name)
                while not making.done():
                    waits[name].append(sample(dispatcher, incident))
                took[name].append(making.result())
    print("\n| meanwhile | samples | median, ms | 95th, ms | slowest, ms | the file took, s |\n" + "| --- " * 6 + "|")
    for name, samples in waits.items():
        median, tail = middle_and_tail(samples)
        seconds = f"{statistics.median(took[name]):.1f}" if took[name] else ""
        print(f"| {name} | {len(samples)} | {median:.1f} | {tail:.1f} | {max(samples):.0f} | {seconds} |")
    print(f"\n{machine.described()}")
    compared = zip(middle_and_tail(waits[REPORT]), middle_and_tail(waits[BASELINE]), MOST_ADDED_MS, strict=True)
    raise SystemExit(any(busy - quiet > most for busy, quiet, most in compared))


if __name__ == "__main__":
    main()
