"""The live stream: server-sent events, whose ids are the log's sequences and so hold at every centre."""

import asyncio
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from aiohttp import web
from prometheus_client import Counter, Gauge

from cmed_core.memory import Memory
from cmed_gateway.callers import Caller, Callers
from cmed_gateway.priority import Priority
from cmed_model.history import Entry
from cmed_schemas.corrections import IncidentsMerged
from cmed_schemas.messages import Event, Fact
from cmed_schemas.problems import Invalid, Unreachable

BEAT_SECONDS = 2.0
GATHER_SECONDS = 0.05
MOST_STREAMS = 5000
MOST_RECENT = 2000
MOST_WAITING_BYTES = 4 << 20

STREAMS = Gauge("cmed_live_streams", "Open live streams.")
DROPPED = Counter("cmed_live_streams_dropped_total", "Live streams that were dropped for not reading.")


class Frame(NamedTuple):
    seq: int
    event: Event
    text: bytes

    @classmethod
    def of(cls, entry: Entry[Fact]) -> "Frame":
        return cls(
            entry.seq, entry.event, b"id: %d\ndata: %b\n\n" % (entry.seq, entry.event.model_dump_json().encode())
        )


@dataclass(eq=False)
class Screen:
    caller: Caller
    request: web.Request
    cursor: int
    waiting: bytearray = field(default_factory=bytearray)
    more: asyncio.Event = field(default_factory=asyncio.Event)
    ended: bool = False

    def push(self, text: bytes) -> None:
        if len(self.waiting) <= MOST_WAITING_BYTES:
            self.waiting += text
            self.more.set()
        elif not self.ended:
            DROPPED.inc()
            self.end()

    def end(self) -> None:
        self.ended = True
        self.more.set()
        if (transport := self.request.transport) and transport.get_write_buffer_size():
            transport.abort()  # its writer is stuck, and would never see that it has ended


class Live:
    def __init__(self, memory: Memory, callers: Callers, priority: Priority) -> None:
        self._memory = memory
        self._callers = callers
        self._priority = priority
        self._unsent: list[Frame] = []
        self._screens: set[Screen] = set()
        self._recent: deque[Frame] = deque(maxlen=MOST_RECENT)
        memory.listeners.append(self._tell)
        STREAMS.set_function(lambda: len(self._screens))

    def _tell(self, entry: Entry[Fact]) -> None:
        frame = Frame.of(entry)
        self._recent.append(frame)
        self._unsent.append(frame)
        if len(self._unsent) > 1:
            return
        # A write to each screen costs the same for one event as for ten, so while requests queue, events go together.
        if self._priority.is_busy:
            asyncio.get_running_loop().call_later(GATHER_SECONDS, self._send)
        else:
            self._send()

    def _send(self) -> None:
        frames, self._unsent = self._unsent, []
        for frame in frames:
            if isinstance(frame.event.data, IncidentsMerged):
                self.identify_again()  # a link on either incident now opens both
            for screen in self._screens:
                if frame.seq > screen.cursor and frame.event.is_for(screen.caller.account):
                    screen.push(frame.text)

    async def beat(self) -> None:
        self.identify_again()
        text = self._pulse()
        for screen in self._screens:
            screen.push(text)

    def _pulse(self) -> bytes:
        follower = self._memory.follower
        return f": stale {follower.confirmed_at.isoformat()}\n\n".encode() if follower.is_stale else b": live\n\n"

    def identify_again(self) -> None:
        for screen in self._screens:
            if caller := self._callers.holder_of(screen.caller.token):
                screen.caller = caller
            else:
                screen.end()

    async def end_all(self, _app: web.Application) -> None:
        for screen in self._screens:
            screen.end()

    async def stream(self, request: web.Request) -> web.StreamResponse:
        screen = Screen(await self._callers.identify(request), request, await self._start(request))
        if len(self._screens) >= MOST_STREAMS:
            raise Unreachable(f"This centre already has {MOST_STREAMS} live streams. Use another centre, or try again.")
        response = web.StreamResponse(headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"})
        with suppress(ConnectionError, Unreachable):  # either way, the client resumes from its cursor
            await response.prepare(request)
            await response.write(b"retry: 1000\nid: %d\n\n%b" % (screen.cursor, self._pulse()))
            while screen.cursor < self._memory.follower.position:
                await response.write(await self._missed(screen))
            screen.ended = self._callers.holder_of(screen.caller.token) is None
            self._screens.add(screen)
            try:
                while not screen.ended:
                    if screen.waiting:
                        text, screen.waiting = screen.waiting, bytearray()
                        await response.write(text)
                    else:
                        screen.more.clear()
                        await screen.more.wait()
            finally:
                self._screens.discard(screen)
        return response

    async def _start(self, request: web.Request) -> int:
        current = await self._memory.is_current()
        position, given = self._memory.follower.position, request.headers.get("Last-Event-ID", "").strip()
        if not given:
            return position
        if not (given.isascii() and given.isdigit() and len(given) < 19):
            raise Invalid.field("Last-Event-ID", "should be an `id` that this stream sent.")
        # A cursor beyond a log that is known to be current comes from before a restore.
        return min(int(given), position) if current else int(given)

    async def _missed(self, screen: Screen) -> bytes:
        """The next part of what happened before the screen came."""
        log, upto = self._memory.log, min(self._memory.follower.position, screen.cursor + MOST_RECENT)
        if self._recent and self._recent[0].seq <= screen.cursor + 1:
            frames = [frame for frame in self._recent if screen.cursor < frame.seq <= upto]
        else:
            entries = [log.entry(stored) async for stored in log.stream.read(">", screen.cursor, upto)]
            frames = [Frame.of(entry) for entry in entries if entry]
        screen.cursor = upto
        return b"".join(frame.text for frame in frames if frame.event.is_for(screen.caller.account))
