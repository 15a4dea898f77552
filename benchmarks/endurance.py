"""Whether memory, tasks, consumers and connections stay level over an hour of drills, against its first part."""

import argparse
import asyncio
import re
import time
from tempfile import TemporaryDirectory

import nats
import psutil

from benchmarks import machine
from cmed.whereabouts import Whereabouts
from tests.support.center import Center

PARTS = 6


async def consumers(center: Center) -> int:
    found = Whereabouts.read(center.data)
    assert found
    async with await nats.connect(found.nats_url[0]) as connection:
        return (await connection.jetstream().account_info()).consumers


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.endurance", description=__doc__)
    parser.add_argument("--minutes", type=float, default=60)
    minutes, drills = parser.parse_args().minutes, 0
    print(" minute  drills  RSS, MB  NATS, MB  tasks  keys  consumers  open files")
    with TemporaryDirectory() as folder, Center(folder, "boston") as center:
        assert center.process
        process, began = psutil.Process(center.process.pid), time.monotonic()
        server = next(child for child in process.children() if child.name() == "nats-server")
        for part in range(1, PARTS + 1):
            while time.monotonic() - began < 60 * minutes * part / PARTS:
                played = center.cmed("drill", "bus-crash")
                assert played.returncode == 0, played.stdout[-1000:] + played.stderr
                drills += 1
            metrics = dict(re.findall(r"(?m)^(\w+) (\d+)\.0$", center.caller().call("GET", "/metrics").body.decode()))
            memory = "".join(
                f"{each.memory_info().rss / 1e6:{width}.0f}" for each, width in ((process, 9), (server, 10))
            )
            counts = f"{metrics['cmed_tasks']:>7}{metrics['cmed_keys_in_memory']:>6}{asyncio.run(consumers(center)):11}"
            print(f"{(time.monotonic() - began) / 60:7.0f}{drills:8}{memory}{counts}{process.num_fds():12}", flush=True)
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
