"""A server with no logic: it takes a body over HTTP, appends it to JetStream, and writes it to every live stream.

It has the center's HTTP server, event loop and NATS settings, so what the center takes beyond it is the center's own.
"""

import asyncio
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import nats
from aiohttp import web
from nats.js import JetStreamContext

from cmed.assembly import run_until_stopped
from cmed.embedded.nats import NatsServer
from cmed_schemas.messages import API

STREAM = "events"


class Relay:
    def __init__(self, log: JetStreamContext) -> None:
        self._log = log
        self._streams: list[asyncio.Queue[bytes]] = []

    async def command(self, request: web.Request) -> web.Response:
        body = await request.read()
        stored = await self._log.publish(STREAM, body)
        frame = b"id: %d\ndata: %b\n\n" % (stored.seq, body)
        for stream in self._streams:
            stream.put_nowait(frame)
        return web.Response(body=body, content_type="application/json")

    async def stream(self, request: web.Request) -> web.StreamResponse:
        frames: asyncio.Queue[bytes] = asyncio.Queue()
        self._streams.append(frames)
        response = web.StreamResponse(headers={"Content-Type": "text/event-stream"})
        await response.prepare(request)
        await response.write(b": live\n\n")
        while True:
            await response.write(await frames.get())


@asynccontextmanager
async def bare_server(folder: Path) -> AsyncIterator[str]:
    """Runs it in a process of its own, as a center has, and gives its address."""
    child = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "benchmarks.bare", folder, stdout=asyncio.subprocess.PIPE
    )
    try:
        assert child.stdout
        if not (url := (await child.stdout.readline()).decode().strip()):
            raise RuntimeError("The bare server did not start.")
        yield url
    finally:
        if child.returncode is None:
            child.terminate()
        await child.wait()


async def _serve(folder: Path) -> None:
    async with NatsServer(folder) as server, await nats.connect(server.url) as connection:
        await connection.jetstream().add_stream(name=STREAM)
        relay, app = Relay(connection.jetstream()), web.Application()
        app.add_routes([web.post(API + "/commands/{name}", relay.command), web.get(f"{API}/events", relay.stream)])
        runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=1)
        await runner.setup()
        try:
            await web.TCPSite(runner, "127.0.0.1", 0).start()
            print(f"http://127.0.0.1:{runner.addresses[0][1]}", flush=True)
            await asyncio.Future()
        finally:
            await runner.cleanup()


if __name__ == "__main__":
    run_until_stopped(_serve(Path(sys.argv[1])))
