"""What a command costs, and what memory does, at ten times the hospitals and patients of a large day."""

import argparse
import asyncio
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, region_of, session
from benchmarks.fanout import percentile
from benchmarks.screens import Screens, views_of
from tests.support.center import Center

SIZES = {"usual": (70, 1000), "tenfold": (700, 10_000)}
WRITERS = 20
TIMED_TRIPS = 100
PAUSE_SECONDS = 0.05
QUIET_SHARE = 0.03
MOST_GROWTH = 2


def _busy(process: psutil.Process) -> float:
    return sum(process.cpu_times()[:2])


async def _until_quiet(process: psutil.Process) -> None:
    """Side work, such as the record of the advice and the search index, goes on after the last command."""
    while True:
        before = _busy(process)
        await asyncio.sleep(2)
        if _busy(process) - before <= 2 * QUIET_SHARE:
            return


async def _timed(crowd: Crowd, token: str, first: int, hospitals: int, process: psutil.Process) -> list[float]:
    """In ms: the median and the 95th wait, and all the center's processor time for each command."""
    before = _busy(process)
    await crowd.carry(token, first, range(first, first + TIMED_TRIPS), hospitals, PAUSE_SECONDS)
    await _until_quiet(process)
    if crowd.score.errors:
        raise SystemExit(f"Commands failed: {crowd.score.errors}")
    waits = crowd.score.seconds
    return [
        1000 * each
        for each in (percentile(waits, 0.5), percentile(waits, 0.95), (_busy(process) - before) / len(waits))
    ]


async def measure(center: Center, hospitals: int, trips: int) -> list[float]:
    process, tokens = psutil.Process(center.process.pid), [center.token(name=f"writer {n}") for n in range(WRITERS)]
    before, began = process.memory_info().rss, time.monotonic()
    incident = center.caller().declare(mode="actual", location={"text": "The middle", "lat": 42, "lon": -71})
    async with session() as http:
        filling, alone, watched = (Crowd(http, center.url, incident) for _ in range(3))
        await asyncio.gather(
            *(filling.carry(token, n, range(n, trips, WRITERS), hospitals, 0) for n, token in enumerate(tokens))
        )
        await _until_quiet(process)
        filled = time.monotonic() - began
        figures = await _timed(alone, tokens[0], trips, hospitals, process)
        memory = (process.memory_info().rss - before) / 1e6
        views, opened = views_of("dispatcher", incident), asyncio.Event()
        board = asyncio.create_task(Screens(http, center.url).watch(tokens[0], views, opened))
        await opened.wait()
        figures += await _timed(watched, tokens[0], trips + TIMED_TRIPS, hospitals, process)
        board.cancel()
    return [*figures, memory, filled]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.growth", description=__doc__)
    parser.add_argument("--only", choices=SIZES)
    only, costs = parser.parse_args().only, []
    print("In ms for each command: with no screen, and then with a board open.\n")
    print("| hospitals | patients | median | 95th | processor | median | 95th | processor | memory, MB | fill, s |")
    for hospitals, patients in [SIZES[only]] if only else SIZES.values():
        with TemporaryDirectory() as folder, Center(folder, region_of(hospitals, Path(folder))) as center:
            figures = uvloop.run(measure(center, hospitals, patients // 2))
        costs.append(figures[2])
        print(f"| {hospitals} | {patients} | {' | '.join(f'{each:.1f}' for each in figures)} |", flush=True)
    print(f"\nGoals: a command costs at most twice as much, and memory grows at most tenfold.\n{machine.described()}")
    raise SystemExit(costs[-1] > MOST_GROWTH * costs[0])


if __name__ == "__main__":
    main()
