"""A centre that lasts as long as a demonstration does."""

import asyncio
import os
import socket
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp

from cmed.local import LocalCentre, local_centre
from cmed.mistakes import Mistake

USUAL_PORT = 8080
SECONDS_TO_START = 120
SECONDS_TO_STOP = 30


@asynccontextmanager
async def scratch_centre(region: str, port: int | None) -> AsyncIterator[LocalCentre]:
    # These would point the demonstration at a real centre's log, database or radio.
    for setting in [name for name in os.environ if name.upper().startswith("CMED_")]:
        del os.environ[setting]
    port = port or _free_port()
    with TemporaryDirectory(prefix="cmed-demo-", ignore_cleanup_errors=True) as folder:
        data, log = Path(folder) / "data", Path(folder) / "up.log"
        arguments = ["-m", "cmed", "up", "--region", region, "--data", str(data), "--port", str(port)]
        with log.open("wb") as output:
            # In a session of its own it does not get the terminal's Ctrl-C, and so outlasts the revoking of tokens.
            child = await asyncio.create_subprocess_exec(
                sys.executable,
                *arguments,
                stdin=asyncio.subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        try:
            if not await _becomes_ready(child, port):
                last_words = "\n".join(log.read_text(errors="replace").splitlines()[-5:])
                raise Mistake(f"The centre did not start.\n{last_words}")
            async with local_centre(data) as centre:
                yield centre
        finally:
            await _stop(child)


def _free_port() -> int:
    with suppress(OSError), socket.create_server(("127.0.0.1", USUAL_PORT)):
        return USUAL_PORT
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


async def _becomes_ready(child: asyncio.subprocess.Process, port: int) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(SECONDS_TO_START), aiohttp.ClientSession() as http:
            while child.returncode is None:
                with suppress(aiohttp.ClientError):
                    async with http.get(f"http://127.0.0.1:{port}/readyz") as response:
                        if response.ok:
                            return True
                await asyncio.sleep(0.1)
    return False


async def _stop(child: asyncio.subprocess.Process) -> None:
    with suppress(ProcessLookupError):
        child.terminate()
    try:
        await asyncio.wait_for(child.wait(), SECONDS_TO_STOP)
    except TimeoutError:
        child.kill()
        await child.wait()
