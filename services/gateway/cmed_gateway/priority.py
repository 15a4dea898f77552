"""Commands come first. Serving hundreds of screens gives way to them, but never for long."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress

TURN_SECONDS = 0.01
LONGEST_WAIT_SECONDS = 0.03
MANY_VIEWS = 20


class Priority:
    def __init__(self) -> None:
        self._commands = 0
        self._views = 0
        self._no_command = asyncio.Event()
        self._lane = asyncio.Lock()
        self._used = 0.0

    @property
    def is_busy(self) -> bool:
        return self._commands > 1 or self._views > MANY_VIEWS

    @contextmanager
    def command(self) -> Iterator[None]:
        self._commands += 1
        self._no_command.clear()
        try:
            yield
        finally:
            self._commands -= 1
            if not self._commands:
                self._no_command.set()

    @asynccontextmanager
    async def view(self) -> AsyncIterator[None]:
        """One view at a time. Once views have used their turn, the commands under way have theirs."""
        self._views += 1
        try:
            async with self._lane:
                began = time.monotonic()
                yield
                await asyncio.sleep(0)  # so that a queue of shared answers is charged for sending them
                self._used += time.monotonic() - began
                if self._used > TURN_SECONDS:
                    self._used = 0
                    await self._give_way()
        finally:
            self._views -= 1

    async def _give_way(self) -> None:
        if self._commands:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_WAIT_SECONDS):
                    await self._no_command.wait()
