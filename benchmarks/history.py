"""Start-up and memory with thousands of closed incidents in the log, beside an empty center."""

import argparse
import asyncio
import statistics
import time
from tempfile import TemporaryDirectory

import uvloop

from benchmarks import machine
from benchmarks.startup import start_center
from cmed.client import Client
from cmed_core.repository import KEEP_SECONDS, TIDY_SECONDS
from tests.support.center import Center

WRITERS = 10


async def fill(center: Center, incidents: int) -> None:
    """Each is declared, takes one patient, and is closed. One whose unit had not arrived would stay in memory."""

    async def work(token: str, count: int) -> None:
        async with Client(center.url, token) as desk:
            for _ in range(count):
                declared = await desk.send(
                    "declare-incident", {"mode": "drill", "type": "trauma", "location": {"text": "Main Street"}}
                )
                about = {"incident": declared["subject"]}
                trip = about | {"trip": "t1", "hospital": "MERCY"}
                await desk.send("record-departure", trip | {"unit": "7", "patients": [{"category": "red"}]})
                await desk.send("record-arrival", trip)
                await desk.send("close-incident", about | {"reason": "Over"})

    tokens = [center.token(name=f"writer {n}") for n in range(WRITERS)]
    await asyncio.gather(*(work(token, incidents // WRITERS) for token in tokens))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.history", description=__doc__)
    parser.add_argument("incidents", type=int, nargs="?", default=5000)
    incidents = parser.parse_args().incidents
    print(f"{'closed incidents':>17}{'ready, s':>10}{'RSS, MB':>10}  The median of 3 starts. Goal: within 1.5 times.")
    for count in (0, incidents):
        with TemporaryDirectory() as folder, Center(folder) as center:
            center.token("observer")
            uvloop.run(fill(center, count))
            time.sleep(KEEP_SECONDS + 2 * TIDY_SECONDS if count else 0)  # as a center would rest between incidents
            center.stop()
            starts = [start_center(center, idle=3) for _ in range(3)]
        ready, rss = (statistics.median(getattr(each, figure) for each in starts) for figure in ("ready", "rss"))
        print(f"{count:17}{ready:10.2f}{rss:10.0f}")
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
