"""Asks the services for views. Screens that want the same one at the same sequence share one answer."""

import asyncio
import gzip
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cmed_core.process import Process
from cmed_gateway.priority import Priority
from cmed_schemas.access import Account
from cmed_schemas.messages import File, Query

FRESH_SECONDS = 0.5  # some views change with time alone
KEEP_SECONDS = 2.0
SLOW_SECONDS = 0.02


@dataclass(frozen=True)
class Answer:
    body: bytes
    shown: Sequence[str] = ()

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self.body, compresslevel=1)


@dataclass(frozen=True)
class _Asked:
    seq: int
    at: float
    answer: asyncio.Task[Answer]


class Views:
    """Views wait in one queue. The longer the queue, the more screens share each."""

    def __init__(self, process: Process, priority: Priority) -> None:
        self._requests = process.requests
        self._memory = process.memory
        self._audit = process.audit
        self._cached: dict[tuple[object, ...], _Asked] = {}
        self._priority = priority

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
        async with self._priority.view():
            shared = self._usable(audience, seq, came)
            asked = shared or await self._make(audience, query, account)
        answer = await asyncio.shield(asked.answer)
        if shared and answer.shown:  # the service logged only the look of the account that it answered
            self._audit.shown(query, account, answer.shown)
        return answer

    def _usable(self, audience: tuple[object, ...], seq: int, came: float) -> _Asked | None:
        asked = self._cached.get(audience)
        return asked if asked and asked.seq >= seq and asked.at > came - FRESH_SECONDS else None

    async def _make(self, audience: tuple[object, ...], query: Query, account: Account) -> _Asked:
        seq = self._memory.follower.position
        task = asyncio.create_task(self._ask(query, account, seq))
        task.add_done_callback(lambda done: done.cancelled() or done.exception())  # its askers may have gone
        asked = self._cached[audience] = _Asked(seq, time.monotonic(), task)
        await asyncio.wait([task], timeout=SLOW_SECONDS)  # one that waits on a database must not hold up the rest
        return asked

    async def forget(self) -> None:
        old = time.monotonic() - KEEP_SECONDS
        self._cached = {audience: asked for audience, asked in self._cached.items() if asked.at > old}

    async def _ask(self, query: Query, account: Account, seq: int) -> Answer:
        return Answer(*await self._requests.ask(query, account, seq=seq))
