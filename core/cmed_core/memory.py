"""Keeps the state of the live keys current, and folds any other key when it is asked for."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Literal
from weakref import WeakValueDictionary

import structlog
from pydantic import ValidationError

from cmed_core.bucket import Bucket
from cmed_core.follower import Follower
from cmed_core.log import REPUBLISHED_ON, Log, address
from cmed_core.stream import Stored
from cmed_core.tasks import Tasks, until_reachable
from cmed_model import keys
from cmed_model.history import Entry, History
from cmed_model.state import State
from cmed_schemas.base import Model
from cmed_schemas.corrections import IncidentReopened, IncidentsMerged
from cmed_schemas.incidents import IncidentDeclared
from cmed_schemas.messages import Event, Fact
from cmed_schemas.problems import Unreachable

logger = structlog.get_logger()

KEEP_SECONDS = 20.0  # longer than any request lasts, so that nothing is forgotten from under one
TIDY_SECONDS = 5.0
TIDY_EVERY = 1000
CHECKPOINT_EVERY = 100
MOMENT_SECONDS = 1.0


class Checkpoint(Model):
    """The keys that were live at a sequence. Without one, the whole log is read."""

    format: Literal[1] = 1
    log: str | None = None
    """The identity of the log that it describes."""
    seq: int
    keys: tuple[str, ...]


class Memory:
    def __init__(self, log: Log, checkpoints: Bucket, secret: bytes) -> None:
        self.log = log
        self.state = State(log.region, secret)
        self.follower = Follower(log.stream, self._apply)
        self.follower.on_contact = self._note_links
        self.listeners: list[Callable[[Entry[Fact]], None]] = []
        """Each is told of every new entry, after it has been folded."""
        self.pinned: set[str] = set()
        """Keys that are not live, and about which this process still has work to do."""
        self._checkpoints = checkpoints
        self._checkpointed = 0
        self._loading: dict[str, asyncio.Task[None]] = {}
        self._asked_for: dict[str, float] = {}
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def start(self, tasks: Tasks) -> None:
        await until_reachable(self._resume)
        await self.follower.start(REPUBLISHED_ON, tasks)
        tasks.every(TIDY_SECONDS, "checkpoint", self._checkpoint)

    def _note_links(self) -> None:
        # A link that is being made again reports no time at all.
        self.state.heard = {each: heard or self.state.heard.get(each) for each, heard in self.log.heard().items()}

    async def is_current(self, seq: int | None = None) -> bool:
        """Catch up to `seq`, or to the log's last sequence, if that can be had in a moment."""
        if seq is None and self.follower.is_stale:
            return False
        with suppress(TimeoutError, Unreachable):
            async with asyncio.timeout(MOMENT_SECONDS):
                await (self.follower.catch_up() if seq is None else self.follower.reach(seq))
                return True
        return False

    async def recall(self, incident: str | None) -> None:
        """Bring an incident into memory, with whatever its views need."""
        if incident is not None and keys.is_safe(incident):
            wanted, loaded = {incident}, set[str]()
            while wanted:
                await self.load(key := wanted.pop())
                loaded.add(key)
                wanted |= self.state.keys_behind(key) - loaded

    async def load(self, key: str) -> None:
        self._asked_for[key] = time.monotonic()
        await self._have(key)

    @asynccontextmanager
    async def turn(self, key: str) -> AsyncIterator[None]:
        """Writers in one process take a key in the order that they came, so they never race one another."""
        async with self._locks.setdefault(key, asyncio.Lock()):
            await self.load(key)
            yield

    async def append(self, key: str, event: Event, *, after: int) -> None:
        """Return once the event is on disk and folded."""
        stored = await self.log.append(key, event, after=after)
        self.follower.offer(stored)
        await self.follower.reach(stored.seq)

    def last_seq(self, key: str) -> int:
        return self.state.history(key).last_seq.get(self.log.region, 0)

    async def _have(self, key: str) -> None:
        if key in self.state.histories:
            return
        if key not in self._loading:
            task = self._loading[key] = asyncio.create_task(self._read(key))
            task.add_done_callback(lambda done: done.cancelled() or done.exception())  # its askers may have gone
        await asyncio.shield(self._loading[key])

    async def _read(self, key: str) -> None:
        # The follower waits for this before it passes an event of the key, so nothing falls between the two.
        try:
            history, written = History(), await self.log.under(key, upto=self.follower.position)
            while missing := set(self.state.parts_of(key)) - self.state.histories.keys():
                await self.load(missing.pop())
            entries = [*filter(None, map(self.log.entry, written)), *self.state.guests_of(key)]
            for entry in sorted(entries, key=lambda each: each.position):
                history.add(entry, guest=True)
            history.last_seq = {address(stored)[0]: stored.seq for stored in written}
            self.state.adopt(key, history)
        finally:
            del self._loading[key]

    async def _apply(self, stored: Stored) -> None:
        if stored.seq % TIDY_EVERY == 0:
            self._forget()
        region, key, event_type = address(stored)
        if not keys.is_safe(key):
            return
        if region == self.log.region and event_type == IncidentDeclared.event_type and key not in self._loading:
            self.state.histories.setdefault(key, History())  # nothing comes before a declaration
        if (entry := self.log.entry(stored)) and isinstance(entry.fact, IncidentReopened | IncidentsMerged):
            await self.recall(entry.fact.incident)  # every process must count the same patients against the beds
        while key not in self.state.histories:
            await self._have(key)
        self.state.histories[key].last_seq[region] = stored.seq
        if entry:
            self.state.add(entry)
            for listener in self.listeners:
                try:
                    listener(entry)
                except Exception:  # raising would fold the entry a second time
                    logger.exception("a listener failed", seq=entry.seq)

    def _forget(self) -> set[str]:
        """Drop what is neither live nor lately asked for, and return what is live."""
        lately = time.monotonic() - KEEP_SECONDS
        self._asked_for = {key: when for key, when in self._asked_for.items() if when > lately}
        live = self.state.live_keys() | self.pinned
        for key in self.state.histories.keys() - live - self._asked_for.keys():
            del self.state.histories[key]
        return live

    async def _checkpoint(self) -> None:
        checkpoint = Checkpoint(log=self.log.stream.identity, seq=self.follower.position, keys=tuple(self._forget()))
        if checkpoint.seq >= self._checkpointed + CHECKPOINT_EVERY:
            await self._checkpoints.put("checkpoint", checkpoint.model_dump_json().encode())
            self._checkpointed = checkpoint.seq

    async def _resume(self) -> None:
        stored = await self._checkpoints.get("checkpoint")
        try:
            checkpoint = Checkpoint.model_validate_json(stored.payload if stored else b"")
        except ValidationError:
            return
        if checkpoint.seq <= await self.log.stream.tip() and checkpoint.log == self.log.stream.identity:
            self.state.histories.clear()
            self.follower.position = self._checkpointed = checkpoint.seq
            for key in sorted(checkpoint.keys, key=keys.is_incident):  # pools and merges first, for their guests
                await self._have(key)
