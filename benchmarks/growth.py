"""What a command costs, and what memory does, at ten times the hospitals and patients of a large day."""

import asyncio
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import uvloop

from benchmarks import machine
from benchmarks.crowd import Crowd, region_of, session
from benchmarks.fanout import percentile
from tests.support.center import Center

WRITERS = 20
TIMED_TRIPS = 100
PAUSE_SECONDS = 0.05
EARLIER = "2020-01-01T00:00:00Z"


async def measure(center: Center, hospitals: int, trips: int) -> tuple[float, ...]:
    """For each late command the median and 95th wait and all the center's processor time; then the memory taken."""
    assert center.process
    process, tokens = psutil.Process(center.process.pid), [center.token(name=f"writer {n}") for n in range(WRITERS)]
    before = process.memory_info().rss
    # Slow timers, so that hundreds of second calls are not charged to the commands.
    incident = center.caller().declare(speed=0.1, location={"text": "The middle", "lat": 42, "lon": -71})
    async with session() as http:
        # Units that left before the declaration get no record of the advice, which would be a backlog of minutes.
        filling, timed = Crowd(http, center.url, incident, at=EARLIER), Crowd(http, center.url, incident)
        await asyncio.gather(
            *(filling.carry(token, n, range(n, trips, WRITERS), hospitals, 0) for n, token in enumerate(tokens))
        )
        await asyncio.sleep(10)
        busy = sum(process.cpu_times()[:2])
        await timed.carry(tokens[0], 0, range(trips, trips + TIMED_TRIPS), hospitals, PAUSE_SECONDS)
        busy = sum(process.cpu_times()[:2]) - busy
    if errors := filling.score.errors + timed.score.errors:
        raise SystemExit(f"Commands failed: {errors}")
    waits = timed.score.seconds
    seconds = percentile(waits, 0.5), percentile(waits, 0.95), busy / len(waits)
    return *(1000 * each for each in seconds), (process.memory_info().rss - before) / 1e6


def main() -> None:
    print(f"{'hospitals':>10}{'patients':>10}{'median, ms':>12}{'95th, ms':>10}{'CPU, ms':>10}{'more memory, MB':>17}")
    for hospitals, patients in ((70, 1000), (700, 10_000)):
        with TemporaryDirectory() as folder, Center(folder, region_of(hospitals, Path(folder))) as center:
            wait, slow, cpu, memory = uvloop.run(measure(center, hospitals, patients // 2))
        print(f"{hospitals:10}{patients:10}{wait:12.2f}{slow:10.2f}{cpu:10.2f}{memory:17.0f}")
    print(f"\nGoals: a command costs at most twice as much, and memory grows at most tenfold.\n{machine.described()}")


if __name__ == "__main__":
    main()
