"""A stand-in for `cmed up`: runs both servers in a folder, prints where they are, and stops when told to."""

import asyncio
import json
import signal
import sys
from pathlib import Path

import asyncpg

from cmed.embedded.errors import CannotStart
from cmed.embedded.folder import claim
from cmed.embedded.nats import NatsServer
from cmed.embedded.postgres import PostgresServer


async def run(folder: Path) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with NatsServer(folder / "nats") as nats, PostgresServer(folder / "postgres") as postgres:
        print(json.dumps([nats.url, postgres.url, nats.pid, postgres.pid]), flush=True)  # noqa: T201
        await stop.wait()
        # Services still use the servers while they wind down.
        await (await asyncpg.connect(postgres.url)).close()


if __name__ == "__main__":
    try:
        with claim(Path(sys.argv[1])):
            asyncio.run(run(Path(sys.argv[1])))
    except CannotStart as error:
        sys.exit(str(error))
