"""How soon a center that has run before is ready, and its memory when idle, beside NATS and PostgreSQL alone."""

import argparse
import asyncio
import statistics
import time
from collections.abc import Iterable
from contextlib import AsyncExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import psutil

from benchmarks import machine
from cmed.embedded.nats import NatsServer
from cmed.embedded.postgres import PostgresServer
from tests.support.center import Center
from tests.support.waiting import until

GOALS = "Goals: ready in 10 s, and under 500 MB when idle."


class Start(NamedTuple):
    ready: float
    with_database: float
    pss: float
    """In MB, with each shared page divided among the processes that share it. Only Linux tells it."""
    rss: float
    """In MB, with a shared page counted once for each process."""


def start_center(center: Center, idle: float) -> Start:
    observer, began = center.caller("observer"), time.perf_counter()
    center.start()
    ready = time.perf_counter() - began
    until(lambda: not observer.get("/incidents")["incomplete"], "the database")
    with_database = time.perf_counter() - began
    time.sleep(idle)
    assert center.process
    start = Start(ready, with_database, *_repository([center.process.pid]))
    center.stop()
    return start


async def start_servers(data: Path, idle: float) -> Start:
    """On the center's own files, and side by side as the center starts them."""
    nats, postgres = NatsServer(data / "nats"), PostgresServer(data / "postgres")
    async with AsyncExitStack() as stack:
        began = time.perf_counter()
        database = asyncio.create_task(stack.enter_async_context(postgres))
        await stack.enter_async_context(nats)
        ready = time.perf_counter() - began
        await database
        with_database = time.perf_counter() - began
        await asyncio.sleep(idle)
        return Start(ready, with_database, *_repository([nats.pid, postgres.pid]))


def _repository(roots: Iterable[int]) -> tuple[float, float]:
    pss = rss = 0.0
    for root in map(psutil.Process, roots):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.NoSuchProcess):
                used = process.memory_full_info()
                pss, rss = pss + getattr(used, "pss", float("nan")), rss + used.rss
    return pss / 1e6, rss / 1e6


def _give_a_past(center: Center, drills: int) -> None:
    center.token("observer")
    for _ in range(drills):
        if (played := center.cmed("drill", "bus-crash", "--fast")).returncode:
            raise SystemExit(played.stderr)
    center.stop()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.startup", description=__doc__)
    parser.add_argument("--starts", type=int, default=5, help="starts of each (5)")
    parser.add_argument("--drills", type=int, default=3, help="bus-crash drills in the log beforehand (3)")
    parser.add_argument("--idle", type=float, default=5, help="seconds of rest before memory is read (5)")
    asked = parser.parse_args()
    if asked.starts < 1 or asked.idle < 0:
        parser.error("it needs at least one start, and a rest of 0 or more")
    starts: dict[str, list[Start]] = {"cmed": [], "bare servers": []}
    with TemporaryDirectory(prefix="cmed-benchmark-") as folder, Center(folder, "boston") as center:
        _give_a_past(center, asked.drills)
        for _ in range(asked.starts):
            starts["cmed"].append(start_center(center, asked.idle))
            starts["bare servers"].append(asyncio.run(start_servers(center.data, asked.idle)))
    print(f"Median (and worst) of {asked.starts} starts, after {asked.drills} drills. {GOALS}\n")
    print(f"{'':14}{'ready, s':>16}{'database, s':>16}{'PSS, MB':>16}{'RSS, MB':>16}")
    for name, runs in starts.items():
        columns = zip(zip(*runs, strict=True), (".2f", ".2f", ".0f", ".0f"), strict=True)
        cells = (f"{statistics.median(values):{form}} ({max(values):{form}})" for values, form in columns)
        print(f"{name:14}" + "".join(f"{cell:>16}" for cell in cells))
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
