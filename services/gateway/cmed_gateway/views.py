"""Asks the services for views. Screens that want the same one at the same sequence share one answer."""

import asyncio
import gzip
import time
from dataclasses import dataclass
from functools import cached_property

from cmed_core.memory import Memory
from cmed_core.requests import Requests
from cmed_schemas.access import Account
from cmed_schemas.messages import File, Query

FRESH_SECONDS = 0.5  # some views change with time alone
MOST_CACHED = 1000


@dataclass(frozen=True)
class Answer:
    body: bytes

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self.body, compresslevel=1)


class Views:
    def __init__(self, requests: Requests, memory: Memory) -> None:
        self._requests = requests
        self._memory = memory
        self._cached: dict[tuple[object, ...], asyncio.Task[Answer]] = {}
        self._cached_at = (0, 0.0)

    async def answer(self, query: Query, account: Account) -> Answer:
        follower = self._memory.follower
        if not await self._memory.is_current():
            return Answer(await self._requests.send(query, account, stale_since=follower.confirmed_at))
        seq, now = follower.position, time.monotonic()
        if query.route.method != "GET" or query.route.answer is File:  # a file is large, and may name its reader
            return await self._ask(query, account, seq)
        if seq != self._cached_at[0] or now - self._cached_at[1] > FRESH_SECONDS or len(self._cached) > MOST_CACHED:
            self._cached, self._cached_at = {}, (seq, now)
        audience = (query, account.role, account.hospital, account.district, account.incident)
        if audience not in self._cached:
            task = self._cached[audience] = asyncio.create_task(self._ask(query, account, seq))
            task.add_done_callback(lambda done: done.cancelled() or done.exception())  # its askers may have gone
        return await asyncio.shield(self._cached[audience])

    async def _ask(self, query: Query, account: Account, seq: int) -> Answer:
        return Answer(await self._requests.send(query, account, seq=seq))
