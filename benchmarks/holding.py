"""How long the event loop is held while a scene of 10,000 patients is planned, beside the same center at rest.

A probe asks `/healthz` again and again. Its longest wait is at least as long as the longest hold.
"""

import asyncio
import time
from collections.abc import Awaitable
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp
import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, region_of, session
from benchmarks.fanout import percentile
from benchmarks.screens import Screens
from tests.support.center import Center

HOSPITALS, PATIENTS, PLANS = 700, 10_000, 10
MOST_SECONDS = 0.05


async def probed(http: aiohttp.ClientSession, url: str, work: Awaitable[object]) -> list[float]:
    task, waits = asyncio.ensure_future(work), []
    while not task.done():
        began = time.perf_counter()
        async with http.get(f"{url}/healthz") as reply:
            await reply.read()
        waits.append(time.perf_counter() - began)
        await asyncio.sleep(0.001)
    task.result()
    return waits


async def measure(center: Center) -> tuple[dict[str, list[float]], list[float]]:
    place, token = {"text": "The middle", "lat": 42, "lon": -71}, center.token()
    incident = center.caller().declare(mode="actual", patients=PATIENTS, ambulances=PATIENTS // 12, location=place)
    waits: dict[str, list[float]] = {"at rest": [], "planning": []}
    took = []
    async with session() as http:
        crowd, screens = Crowd(http, center.url, incident), Screens(http, center.url)
        for number in range(HOSPITALS):
            await crowd.send(
                token, "report-capacity", hospital=f"H{number}", counts={"red": 3, "yellow": 6, "green": 12}
            )
        for number in range(PLANS):
            await crowd.send(token, "report-capacity", hospital="H0", counts={"red": number})
            waits["at rest"] += await probed(http, center.url, asyncio.sleep(1))
            began = time.perf_counter()
            waits["planning"] += await probed(
                http, center.url, screens.fetch(token, {"scene-plan": {"incident": incident}})
            )
            took.append(time.perf_counter() - began)
    return waits, took


def main() -> None:
    with TemporaryDirectory() as folder, Center(folder, region_of(HOSPITALS, Path(folder))) as center:
        waits, took = uvloop.run(measure(center))
    print("| the center is | probes | median, ms | 99th, ms | longest, ms |")
    for name, each in waits.items():
        print(f"| {name} | {len(each)} | {' | '.join(f'{percentile(each, p) * 1000:.1f}' for p in (0.5, 0.99, 1))} |")
    print(f"\nThe median plan took {percentile(took, 0.5):.2f} s.\n{machine.described()}")
    raise SystemExit(max(waits["planning"]) > MOST_SECONDS)


if __name__ == "__main__":
    main()
