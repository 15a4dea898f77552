"""The drill's clock.

It counts the drill's own seconds, and what is due runs in that order however slow the machine is. The wall clock only
sets the pace.
"""

import asyncio
import heapq
import itertools
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Self

Action = Callable[[], Awaitable[None]]

FAST = 60
"""The speed of the center's timers when nothing else pauses: a minute's silence takes a second."""
HUMANE = 4
PATIENCE_WITH_A_PERSON = 3
"""They often leave the script, and should not be kept waiting for it."""


@dataclass(frozen=True)
class Pace:
    speed: float
    """How many times faster than life the drill and the center's timers run."""
    pauses: bool = True
    """False goes from each step straight to the next."""
    patience: float = 15
    """Real seconds that an expectation may take to come true. The default outlasts a change of leader."""
    prompt_patience: float = 180
    """Real seconds that a person has for each entry, before it is made for them."""

    @classmethod
    def chosen(cls, own: float, asked: float | None, *, fast: bool, person: bool, patience: float = patience) -> Self:
        usual = min(own, HUMANE) if person else FAST if fast else own
        return cls(
            asked or usual, pauses=not fast, patience=min(patience, PATIENCE_WITH_A_PERSON) if person else patience
        )


class Clock:
    def __init__(self, pace: Pace) -> None:
        self.now = 0.0
        self._pace = pace
        self._agenda: list[tuple[float, int, Action]] = []
        self._order = itertools.count()
        self._started = time.monotonic()

    def resume(self) -> None:
        """Carry on from this moment, and do not hurry to make up for a wait."""
        self._started = time.monotonic() - self.now / self._pace.speed

    def later(self, seconds: float, action: Action) -> None:
        heapq.heappush(self._agenda, (self.now + seconds, next(self._order), action))

    async def run_until(self, moment: float) -> None:
        while self._agenda and self._agenda[0][0] <= moment:
            await self._run_next()
        await self._reach(moment)

    async def run_out(self) -> None:
        while self._agenda:
            await self._run_next()

    async def _run_next(self) -> None:
        due, _, action = heapq.heappop(self._agenda)
        await self._reach(due)
        await action()

    async def _reach(self, moment: float) -> None:
        self.now = max(self.now, moment)
        if self._pace.pauses:
            await asyncio.sleep(self._started + self.now / self._pace.speed - time.monotonic())
