"""Many live streams on one server. They parse nothing, so that little of the time measured is their own."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Self
from urllib.parse import urlsplit

from cmed_schemas.messages import API

SECONDS_TO_HEAR = 30


class _Stream(asyncio.Protocol):
    def __init__(self) -> None:
        self._unread = b""
        self._mark = b""
        self._heard: Callable[[], object] = lambda: None

    def listen_for(self, mark: bytes, heard: Callable[[], object]) -> None:
        self._unread, self._mark, self._heard = b"", mark, heard

    def data_received(self, data: bytes) -> None:
        self._unread += data
        # An event has arrived only once its frame has ended.
        if self._mark and b"\n\n" in self._unread.partition(self._mark)[2]:
            self._mark = b""
            self._heard()


class Audience:
    def __init__(self, streams: list[_Stream]) -> None:
        self._streams = streams

    @classmethod
    @asynccontextmanager
    async def of(cls, count: int, url: str, token: str) -> AsyncIterator[Self]:
        address, transports, streams = urlsplit(url), [], []
        request = f"GET {API}/events HTTP/1.1\r\nHost: {address.netloc}\r\nAuthorization: Bearer {token}\r\n\r\n"
        loop = asyncio.get_running_loop()
        try:
            for _ in range(count):
                transport, stream = await loop.create_connection(_Stream, address.hostname or "", address.port or 80)
                transports.append(transport)
                streams.append(stream)
                opened = asyncio.Event()
                stream.listen_for(b": live", opened.set)
                transport.write(request.encode())
                await asyncio.wait_for(opened.wait(), SECONDS_TO_HEAR)
            yield cls(streams)
        finally:
            for transport in transports:
                transport.close()

    def last_to_hear(self, mark: str) -> asyncio.Future[float]:
        """The `perf_counter` time at which the last stream has an event that holds `mark`."""
        moment: asyncio.Future[float] = asyncio.get_running_loop().create_future()
        waiting = len(self._streams)

        def heard() -> None:
            nonlocal waiting
            waiting -= 1
            if not waiting:
                moment.set_result(time.perf_counter())

        for stream in self._streams:
            stream.listen_for(mark.encode(), heard)
        return moment
