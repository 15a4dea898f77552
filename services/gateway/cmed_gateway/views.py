"""Asks the services for views. Screens that want the same one at the same sequence share one answer."""

import asyncio
import gzip
import time
from dataclasses import dataclass
from functools import cached_property

from cmed_core.memory import Memory
from cmed_core.requests import Requests
from cmed_gateway.priority import Priority
from cmed_schemas.access import Account, Role
from cmed_schemas.messages import File, Query

FRESH_SECONDS = 0.5  # some views change with time alone
KEEP_SECONDS = 2.0
TURN_SECONDS = 0.02
SHARED_IN_A_TURN = 16


@dataclass(frozen=True)
class Answer:
    body: bytes

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self.body, compresslevel=1)


@dataclass(frozen=True)
class _Asked:
    seq: int
    at: float
    answer: asyncio.Task[Answer]


class Views:
    """Views are made one at a time and give way to commands. The longer the queue, the more screens share each."""

    def __init__(self, requests: Requests, memory: Memory, priority: Priority) -> None:
        self._requests = requests
        self._memory = memory
        self._cached: dict[tuple[object, ...], _Asked] = {}
        self._lane = asyncio.Lock()
        self._priority = priority
        self._served = 0

    async def answer(self, query: Query, account: Account) -> Answer:
        follower, came = self._memory.follower, time.monotonic()
        if not await self._memory.is_current():
            return Answer(await self._requests.send(query, account, stale_since=follower.confirmed_at))
        seq = follower.position
        # A file is large, and may name its reader.
        if query.route.method != "GET" or query.route.answer is File or query.outside_the_log:
            return await self._ask(query, account, seq)
        audience: tuple[object, ...] = (
            (query,) if query.alike else (query, account.role, account.hospital, account.district, account.incident)
        )
        if query.shows_private and account.role is not Role.OBSERVER and not account.incident:
            audience += (account.name,)  # it asks in its own name, so that the service logs each account's look
        async with self._lane:
            self._served += 1
            if self._served % SHARED_IN_A_TURN == 0:
                await asyncio.sleep(0)  # lets a command that has just come be seen
                await self._priority.give_way()
            asked = self._usable(audience, seq, came) or await self._make(audience, query, account)
        return await asyncio.shield(asked.answer)

    def _usable(self, audience: tuple[object, ...], seq: int, came: float) -> _Asked | None:
        asked = self._cached.get(audience)
        return asked if asked and asked.seq >= seq and asked.at > came - FRESH_SECONDS else None

    async def _make(self, audience: tuple[object, ...], query: Query, account: Account) -> _Asked:
        await self._priority.give_way()
        seq = self._memory.follower.position
        task = asyncio.create_task(self._ask(query, account, seq))
        task.add_done_callback(lambda done: done.cancelled() or done.exception())  # its askers may have gone
        asked = self._cached[audience] = _Asked(seq, time.monotonic(), task)
        await asyncio.wait([task], timeout=TURN_SECONDS)  # one that waits on a database must not hold up the rest
        return asked

    async def forget(self) -> None:
        old = time.monotonic() - KEEP_SECONDS
        self._cached = {audience: asked for audience, asked in self._cached.items() if asked.at > old}

    async def _ask(self, query: Query, account: Account, seq: int) -> Answer:
        return Answer(await self._requests.send(query, account, seq=seq))
