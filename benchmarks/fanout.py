"""The time from sending a capacity report until the last of many live streams has it, beside a server with no logic."""

import argparse
import asyncio
import math
import resource
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import uvloop

from benchmarks import machine
from benchmarks.audience import SECONDS_TO_HEAR, Audience
from benchmarks.bare import bare_server
from cmed.client import Client, Json
from tests.support.center import Center

WARM_UP = 20
PAUSE = 0.02
"""Seconds between reports, so that one's after-work is not charged to the next."""


async def measure(center: Center, folder: Path, streams: int, reports: int) -> dict[str, list[float]]:
    token, watcher = center.token("hospital", "MGH"), center.token("dispatcher")
    report = {"incident": center.caller().declare(mode="actual"), "hospital": "MGH"}
    seconds: dict[str, list[float]] = {"cmed": [], "no logic": []}
    async with (
        bare_server(folder / "bare") as bare_url,
        Client(center.url, token) as hospital,
        Client(bare_url, token) as bare,
        Audience.of(streams, center.url, watcher) as screens,
        Audience.of(streams, bare_url, watcher) as bare_screens,
    ):
        # They take turns, so that whatever else the machine is doing falls on both.
        for number in range(WARM_UP + reports):
            mark = f"report {number} of the benchmark"
            took, event = await _timed(hospital, screens, report | {"counts": {"red": number % 9}, "note": mark}, mark)
            # The same event goes through the other, so both store and send as many bytes.
            bare_took, _ = await _timed(bare, bare_screens, event, mark)
            if number >= WARM_UP:
                seconds["cmed"].append(took)
                seconds["no logic"].append(bare_took)
    return seconds


async def _timed(client: Client, audience: Audience, body: Json, mark: str) -> tuple[float, Json]:
    await asyncio.sleep(PAUSE)
    heard, sent = audience.last_to_hear(mark), time.perf_counter()
    event = await client.send("report-capacity", body)
    return await asyncio.wait_for(heard, SECONDS_TO_HEAR) - sent, event


def percentile(values: list[float], share: float) -> float:
    """By nearest rank."""
    return sorted(values)[math.ceil(share * len(values)) - 1]


def allow_open_files(count: int) -> None:
    """The servers inherit the limit."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard != resource.RLIM_INFINITY and hard < count:
        raise SystemExit(f"This needs {count} open files, and the limit is {hard}. Raise it with ulimit -Hn.")
    if soft != resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, count), hard))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.fanout", description=__doc__)
    parser.add_argument("streams", type=int, nargs="?", default=100, help="live streams on each server (100)")
    parser.add_argument("--reports", type=int, default=500, help="reports to time on each server (500)")
    asked = parser.parse_args()
    if min(asked.streams, asked.reports) < 1:
        parser.error("it needs at least one stream and one report")
    allow_open_files(2 * asked.streams + 256)
    with TemporaryDirectory(prefix="cmed-benchmark-") as folder, Center(folder, "boston") as center:
        seconds = uvloop.run(measure(center, Path(folder), asked.streams, asked.reports))
    print(f"From a capacity report to the last of {asked.streams} streams, in ms, over {asked.reports} reports\n")
    print(f"{'':10}{'median':>8}{'95th':>8}{'99th':>8}")
    for server, values in seconds.items():
        print(f"{server:10}" + "".join(f"{percentile(values, share) * 1000:8.1f}" for share in (0.5, 0.95, 0.99)))
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
