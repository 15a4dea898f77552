"""A center that lasts as long as a demonstration does."""

import asyncio
import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp

from cmed.local import LocalCenter, local_center
from cmed.mistakes import Mistake
from cmed.whereabouts import Whereabouts

USUAL_PORT = 8080
ANY_PORT = 0
SECONDS_TO_START = 120
SECONDS_TO_STOP = 30


def forget_settings() -> None:
    """They would point a demonstration at a real center's log, database or radio."""
    for setting in [name for name in os.environ if name.upper().startswith("CMED_")]:
        del os.environ[setting]


@asynccontextmanager
async def scratch_center(region: str, port: int | None) -> AsyncIterator[LocalCenter]:
    forget_settings()
    # Whether the usual port is free is known only by trying: another program may take it while the center starts.
    for choice in [port] if port else [USUAL_PORT, ANY_PORT]:
        with TemporaryDirectory(prefix="cmed-demo-", ignore_cleanup_errors=True) as folder:
            data, log = Path(folder) / "data", Path(folder) / "up.log"
            child = await start(region, data, choice, log)
            try:
                if await becomes_ready(child, data):
                    async with local_center(data) as center:
                        yield center
                    return
                last_words = "\n".join(log.read_text(errors="replace").splitlines()[-5:])
            finally:
                await stop(child)
    raise Mistake(f"The center did not start.\n{last_words}")


async def start(region: str, data: Path, port: int, log: Path) -> asyncio.subprocess.Process:
    arguments = ["-m", "cmed", "up", "--region", region, "--data", str(data), "--port", str(port)]
    with log.open("wb") as output:
        # In a session of its own it does not get the terminal's Ctrl-C, and so outlasts the revoking of tokens.
        return await asyncio.create_subprocess_exec(
            sys.executable,
            *arguments,
            stdin=asyncio.subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )


async def becomes_ready(child: asyncio.subprocess.Process, data: Path) -> bool:
    """It is asked only at the address that it wrote down, so another center's answer is never taken for its own."""
    with suppress(TimeoutError):
        async with asyncio.timeout(SECONDS_TO_START), aiohttp.ClientSession() as http:
            while child.returncode is None:
                if found := Whereabouts.read(data):
                    with suppress(aiohttp.ClientError):
                        async with http.get(f"{found.urls[0]}/readyz") as response:
                            if response.ok:
                                return True
                await asyncio.sleep(0.1)
    return False


async def stop(child: asyncio.subprocess.Process) -> None:
    with suppress(ProcessLookupError):
        child.terminate()
    try:
        await asyncio.wait_for(child.wait(), SECONDS_TO_STOP)
    except TimeoutError:
        child.kill()
        await child.wait()
