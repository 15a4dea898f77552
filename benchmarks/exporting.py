"""Times commands while an export of 1,000 patients is made, and otherwise: `python -m benchmarks.exporting NAME`."""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median, quantiles

from benchmarks.machine import described
from tests.support.api import Caller
from tests.support.center import Center

TRIPS, IN_A_LOAD, ROUNDS = 250, 4, 5


def large_incident(desk: Caller) -> str:
    incident = desk.declare()
    for trip in range(TRIPS):
        load = [{"category": "green", "tag": f"T{trip}-{n}", "name": f"Patient {trip}-{n}"} for n in range(IN_A_LOAD)]
        desk.send("record-departure", incident=incident, unit=f"Bus {trip}", hospital="MERCY", patients=load)
    return incident


def command_ms(desk: Caller, incident: str) -> float:
    time.sleep(0.02)
    began = time.perf_counter()
    desk.send("report-capacity", incident=incident, hospital="STATE", counts={"red": 1})
    return (time.perf_counter() - began) * 1000


def export_seconds(desk: Caller, path: str) -> float:
    began = time.perf_counter()
    reply = desk.call("GET", path)
    assert reply.status == 200, reply.body
    return time.perf_counter() - began


def main(name: str = "incident.xlsx") -> None:
    with tempfile.TemporaryDirectory() as folder, Center(folder) as center, ThreadPoolExecutor(1) as elsewhere:
        desk = center.caller()
        path, live = f"/api/v1/incidents/{large_incident(desk)}/exports/{name}", desk.declare()
        quiet, busy, made = [], [], []
        for _ in range(ROUNDS):
            quiet += [command_ms(desk, live) for _ in range(30)]
            making = elsewhere.submit(export_seconds, desk, path)
            while not making.done():
                busy.append(command_ms(desk, live))
            made.append(making.result())
    print("| commands | how many | median, ms | 95th percentile, ms |\n| --- | --- | --- | --- |")
    for words, times in {"with no export": quiet, f"while {name} is made": busy}.items():
        print(f"| {words} | {len(times)} | {median(times):.0f} | {quantiles(times, n=20)[-1]:.0f} |")
    print(f"\nThe file took {made[0]:.1f} s at first, then a median of {median(made[1:]):.1f} s.\n{described()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
