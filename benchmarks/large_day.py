"""70 hospitals, 1,000 patients, 300 screens and 50 writers on one incident, beside the same writers with no screen."""

import argparse
import asyncio
import multiprocessing
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory

import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, Score, region_of, session
from benchmarks.fanout import allow_open_files, percentile
from tests.support.center import Center

HOSPITALS, WRITERS, TRIPS = 70, 50, 500
COMMANDS_IN_A_TRIP = 4
SCREENS = {"hospital": 210, "scene": 60, "dispatcher": 30}

Screen = tuple[str, str, str]
"""A token, its role, and a hospital."""


async def watch(url: str, incident: str, screens: list[Screen], parent: Connection) -> Score:
    async with session() as http:
        crowd, watching = Crowd(http, url, incident), []
        for screen in screens:
            watching.append(asyncio.create_task(crowd.watch(*screen, opened := asyncio.Event())))
            await opened.wait()
        parent.send("open")
        await asyncio.to_thread(parent.recv)
        for task in watching:
            task.cancel()
        for outcome in await asyncio.gather(*watching, return_exceptions=True):
            if isinstance(outcome, Exception):
                crowd.score.errors[repr(outcome)] += 1
    return crowd.score


def watch_apart(url: str, incident: str, screens: list[Screen], parent: Connection) -> None:
    """In a process of its own, so that the screens' work is not counted in the writers' waits."""
    parent.send(uvloop.run(watch(url, incident, screens, parent)))


async def write(url: str, incident: str, tokens: list[str], seconds: float) -> Score:
    async with session() as http:
        crowd, pause = Crowd(http, url, incident), seconds * WRITERS / TRIPS / COMMANDS_IN_A_TRIP
        await asyncio.gather(
            *(crowd.carry(token, n, range(n, TRIPS, WRITERS), HOSPITALS, pause) for n, token in enumerate(tokens))
        )
    return crowd.score


def day(center: Center, seconds: float, counts: dict[str, int]) -> Score:
    desk = center.caller()
    incident = desk.declare(mode="actual", patients=2 * TRIPS, location={"text": "The middle", "lat": 42, "lon": -71})
    writers = [center.token(name=f"writer {n}") for n in range(WRITERS)]
    places = [(role, n, f"H{n % HOSPITALS}") for role, count in counts.items() for n in range(count)]
    screens = [
        (center.token(role, hospital if role == "hospital" else None, f"{role} {n}"), role, hospital)
        for role, n, hospital in places
    ]
    ours, theirs = multiprocessing.Pipe()
    watchers = multiprocessing.Process(target=watch_apart, args=(center.url, incident, screens, theirs), daemon=True)
    watchers.start()
    ours.recv()
    score = uvloop.run(write(center.url, incident, writers, seconds))
    ours.send("done")
    seen = ours.recv()
    score.view_seconds, score.errors = seen.view_seconds, score.errors + seen.errors
    desk.send("close-incident", incident=incident, reason="The benchmark is over")
    return score


def _figures(name: str, seconds: list[float]) -> str:
    return f"{name:12}{len(seconds):9}" + "".join(f"{percentile(seconds, p) * 1000:8.0f}" for p in (0.5, 0.99, 1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large_day", description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="in which all 1,000 patients are moved (60)")
    seconds = parser.parse_args().seconds
    allow_open_files(4096)
    with TemporaryDirectory() as folder, Center(folder, region_of(HOSPITALS, Path(folder))) as center:
        scores = {"no screen": day(center, seconds, {}), "300 screens": day(center, seconds, SCREENS)}
    print(f"{'':12}{'commands':>9}{'median':>8}{'99th':>8}{'longest':>8}  in ms. Goal: 99% within 250.")
    for name, score in scores.items():
        fairness = f"fewest by one writer: {min(score.by_writer.values())}, errors: {dict(score.errors) or 0}"
        print(f"{_figures(name, score.seconds)}  {fairness}")
    print(_figures("their views", scores["300 screens"].view_seconds))
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
