"""Start-up and memory with 3,000 short records a day in the log, under a key each and under one key a day.

The kind is made up here, as a feature would declare it. The baseline is an empty log.
"""

import argparse
import asyncio
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil
import uvloop

from benchmarks import machine
from cmed.embedded.nats import NatsServer
from cmed_core.process import running
from cmed_core.repository import TIDY_SECONDS
from cmed_core.settings import Settings
from cmed_model.enveloping import envelop
from cmed_model.kinds import RecordKind, record_kind
from cmed_model.state import State
from cmed_schemas.messages import Fact, event

REGION, EACH_DAY, AT_ONCE = "large", 3000, 500
LAYOUTS: dict[str, Callable[[int, int], str]] = {
    "a key for each": lambda day, run: f"run:{REGION}:{day}-{run}",
    "a key for each day": lambda day, _run: f"run:{REGION}:{day}",
}


@event("run.begun")
class Begun(Fact):
    pass


@event("run.ended")
class Ended(Fact):
    pass


record_kind(RecordKind("run", is_live=lambda history, now: now - history.entries[-1].event.time < timedelta(days=1)))


async def fill(url: str, days: int, key: Callable[[int, int], str]) -> None:
    async with running(Settings(nats_url=(url,)), REGION, "filling") as process:
        repository, stream = process.repository, process.requests.bus.connection.jetstream()
        for day in range(days):
            at = datetime.now(UTC) - timedelta(days=days - day + 1)
            events = [envelop(kind(), State(REGION), at) for kind in (Begun, Ended)]
            written = [
                (f"log.{REGION}.{key(day, run)}.{each.type}", each) for run in range(EACH_DAY) for each in events
            ]
            for start in range(0, len(written), AT_ONCE):
                some = written[start : start + AT_ONCE]
                await asyncio.gather(
                    *(stream.publish(to, each.model_dump_json().encode(), timeout=60) for to, each in some)
                )
                await repository.follower.catch_up()
        await asyncio.sleep(2 * TIDY_SECONDS)  # for the checkpoint


async def measure(folder: Path, days: int, key: Callable[[int, int], str]) -> str:
    async with NatsServer(folder) as server:
        await fill(server.url, days, key)
    began = time.perf_counter()
    async with NatsServer(folder) as server, running(Settings(nats_url=(server.url,)), REGION, "main") as process:
        ready, held = time.perf_counter() - began, len(process.repository.state.held)
        [nats] = [each for each in psutil.Process().children(recursive=True) if each.name() == "nats-server"]
        memory = nats.memory_info().rss / 1e6
        on_disk = process.repository.log.stream.last_info["state"]["bytes"] / 1e6
    return f"{days * EACH_DAY:,} | {ready:.2f} | {held} | {memory:.0f} | {on_disk:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.short_records", description=__doc__)
    parser.add_argument("--days", type=int, default=60)
    days = parser.parse_args().days
    print("| layout | records | ready, s | keys held | NATS's RSS, MB | disk, MB |")
    for name, count, key in [("an empty log", 0, min(LAYOUTS.items())[1]), *((n, days, k) for n, k in LAYOUTS.items())]:
        with TemporaryDirectory() as folder:
            print(f"| {name} | {uvloop.run(measure(Path(folder), count, key))} |", flush=True)
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
