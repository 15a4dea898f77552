"""70 hospitals, 1,000 patients, 300 screens and 50 writers on one incident, beside no screen and one."""

import argparse
import asyncio
import multiprocessing
import time
from multiprocessing.connection import Connection
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, Score, region_of, session
from benchmarks.fanout import allow_open_files, percentile
from benchmarks.screens import Screens, Seen, Views, views_of
from tests.support.center import Center

HOSPITALS, WRITERS, TRIPS = 70, 50, 500
COMMANDS_IN_A_TRIP = 4
DAYS = {
    "no screen": {},
    "one board": {"dispatcher": 1},
    "300 screens": {"hospital": 210, "scene": 60, "dispatcher": 30},
}
LAST_PUSH_SECONDS = 5
MOST_LAG_SECONDS = 0.25

Screen = tuple[str, Views]
"""With its token."""


async def watch(url: str, token: str, wanted: list[Screen], parent: Connection) -> Seen:
    async with session() as http:
        screens = Screens(http, url)
        watching = [asyncio.create_task(screens.note_sequences(token, opened := asyncio.Event()))]
        await opened.wait()
        for screen in wanted:
            watching.append(asyncio.create_task(screens.watch(*screen, opened := asyncio.Event())))
            await opened.wait()
        parent.send("open")
        await asyncio.to_thread(parent.recv)
        for task in watching:
            task.cancel()
        for outcome in await asyncio.gather(*watching, return_exceptions=True):
            if isinstance(outcome, Exception):
                screens.seen.errors[repr(outcome)] += 1
    return screens.seen


def watch_apart(url: str, token: str, wanted: list[Screen], parent: Connection) -> None:
    """In a process of its own, so that the screens' work is not counted in the writers' waits."""
    parent.send(uvloop.run(watch(url, token, wanted, parent)))


async def write(url: str, incident: str, tokens: list[str], seconds: float) -> Score:
    async with session() as http:
        crowd, pause = Crowd(http, url, incident), seconds * WRITERS / TRIPS / COMMANDS_IN_A_TRIP
        await asyncio.gather(
            *(crowd.carry(token, n, range(n, TRIPS, WRITERS), HOSPITALS, pause) for n, token in enumerate(tokens))
        )
    return crowd.score


def day(center: Center, seconds: float, counts: dict[str, int]) -> tuple[Score, Seen, float]:
    """With the share of one core that the center's process took."""
    place = {"text": "The middle", "lat": 42, "lon": -71}
    incident = center.caller().declare(mode="actual", patients=2 * TRIPS, ambulances=80, location=place)
    writers = [center.token(name=f"writer {n}") for n in range(WRITERS)]
    places = [(role, n, f"H{n % HOSPITALS}") for role, count in counts.items() for n in range(count)]
    screens = [
        (
            center.token(role, hospital if role == "hospital" else None, f"{role} {n}"),
            views_of(role, incident, hospital),
        )
        for role, n, hospital in places
    ]
    ours, theirs = multiprocessing.Pipe()
    multiprocessing.Process(target=watch_apart, args=(center.url, center.token(), screens, theirs), daemon=True).start()
    ours.recv()
    (process := psutil.Process(center.process.pid)).cpu_percent()
    score = uvloop.run(write(center.url, incident, writers, seconds))
    busy = process.cpu_percent() / 100
    time.sleep(LAST_PUSH_SECONDS)
    ours.send("done")
    return score, ours.recv(), busy


def _figures(seconds: list[float]) -> str:
    return " | ".join(f"{percentile(seconds, share) * 1000:.0f}" if seconds else "" for share in (0.5, 0.99, 1))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.large_day", description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="in which all 1,000 patients are moved (60)")
    parser.add_argument("--only", choices=DAYS, help="one of the three days")
    asked, failed = parser.parse_args(), False
    allow_open_files(4096)
    print("In ms: the median, the 99th percentile and the longest of the commands, and then of the screens' lag.\n")
    print(
        "| day | commands | median | 99th | longest | lag: median | 99th | longest | core used | pushed, MB | errors |"
    )
    for name in [asked.only] if asked.only else DAYS:
        with TemporaryDirectory() as folder, Center(folder, region_of(HOSPITALS, Path(folder))) as center:
            score, seen, busy = day(center, asked.seconds, DAYS[name])
        lags = list(seen.lags(score.answered_at)) if DAYS[name] else []
        errors = score.errors + seen.errors
        figures = f"{_figures(score.seconds)} | {_figures(lags)} | {busy:.0%} | {seen.received_bytes / 1e6:.0f}"
        print(f"| {name} | {len(score.seconds)} | {figures} | {dict(errors) or 0} |", flush=True)
        failed |= bool(errors) or percentile(lags or [0], 0.99) > MOST_LAG_SECONDS
    print(f"\n{machine.described()}")
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
