"""Side work, which sleeps until there is a new entry or a moment of its own has come."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from cmed_core.tasks import until_reachable

LONGEST_SLEEP = 30.0  # a moment is by the wall clock, which may be set while the work sleeps

Work = Callable[[], Awaitable[float | None]]
"""It gives the seconds after which it must run again, if there is such a time."""


class Subscriber:
    """The work keeps its own cursor, so wakings that come together are one."""

    def __init__(self, work: Work, rest: float = 0) -> None:
        self._work = work
        self._rest = rest
        """Lets entries gather, so that the work takes little from live commands."""
        self._woken = asyncio.Event()

    def wake(self) -> None:
        self._woken.set()

    async def run(self) -> None:
        while True:
            self._woken.clear()
            seconds = await until_reachable(self._work)
            await asyncio.sleep(self._rest if seconds is None else min(self._rest, seconds))
            with suppress(TimeoutError):
                async with asyncio.timeout(None if seconds is None else min(seconds - self._rest, LONGEST_SLEEP)):
                    await self._woken.wait()
