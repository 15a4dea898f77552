"""One open stream of server-sent events."""

import asyncio
from collections.abc import Callable, Collection

from aiohttp import web
from prometheus_client import Counter

from cmed_gateway.callers import Caller

MOST_WAITING_BYTES = 4 << 20

DROPPED = Counter("cmed_live_streams_dropped_total", "Live streams that were dropped for not reading.")


class Stream:
    def __init__(self, caller: Caller, request: web.Request, cursor: int, types: Collection[str] | None) -> None:
        self.request = request
        self.cursor = cursor
        """The sequence up to which it had been given the log when it came to be live."""
        self.types = types
        """The types of event that it wants, or None for all."""
        self.ended = asyncio.Event()
        self.is_live = False
        """It has caught up. Until then, what is pushed to it waits."""
        self.waiting: list[bytes] = []
        self.on_rights: Callable[[], None] = lambda: None
        """Called when what its caller may see could have changed."""
        self.response = web.StreamResponse(headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"})
        self._is_chunked = request.version >= (1, 1)
        self.identify(caller)

    def identify(self, caller: Caller) -> None:
        self.caller = caller
        self.audience = repr((caller.account.model_copy(update={"name": ""}), self.types and sorted(self.types)))
        """The same for all streams that get the same events."""

    def write(self, text: bytes) -> None:
        """Straight to the socket, since a task's turn for each of a thousand streams costs more than the writing."""
        transport = self.request.transport
        if transport is None or transport.is_closing() or self.ended.is_set():
            self.end()
        elif transport.get_write_buffer_size() > MOST_WAITING_BYTES:
            DROPPED.inc()
            self.end()
        else:
            transport.write(b"%x\r\n%b\r\n" % (len(text), text) if self._is_chunked else text)

    def end(self) -> None:
        self.ended.set()
        if (transport := self.request.transport) and transport.get_write_buffer_size():
            transport.abort()  # it does not read, and would never see the end
