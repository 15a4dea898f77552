"""Commands come first. Serving hundreds of screens gives way to them, but never for long."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress

LONGEST_WAIT_SECONDS = 0.03


class Priority:
    def __init__(self) -> None:
        self.commands = 0
        self._none = asyncio.Event()
        self._none.set()

    @contextmanager
    def command(self) -> Iterator[None]:
        self.commands += 1
        self._none.clear()
        try:
            yield
        finally:
            self.commands -= 1
            if not self.commands:
                self._none.set()

    async def give_way(self) -> None:
        if self.commands:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_WAIT_SECONDS):
                    await self._none.wait()
