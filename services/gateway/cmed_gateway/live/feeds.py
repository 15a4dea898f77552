"""Each view that somebody has open. All who have the same rights share one feed, and so one answer."""

import asyncio
import gzip
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import Protocol

from prometheus_client import Gauge

from cmed_core.process import Process
from cmed_core.pushing import Part, Wanted
from cmed_gateway.live.channel import Channel
from cmed_schemas.access import Account
from cmed_schemas.messages import SERVICE_SECONDS, Query
from cmed_schemas.problems import Declined, Problem, Unreachable

LINGER_SECONDS = 2.0
"""A view outlasts its last reader by so long, for the next that may come."""
UNKNOWN = b'"to":""'
"""Tells a screen that nothing is known of a view, which it then fetches."""

FEEDS = Gauge("cmed_views_watched", "Views that are kept current for this gateway.")


class ChannelLost(Exception):
    """The service must be asked directly."""


@dataclass(frozen=True)
class Answer:
    body: bytes
    shown: Sequence[str] = ()
    version: str | None = None

    @cached_property
    def gzipped(self) -> bytes:
        return gzip.compress(self.body, compresslevel=1)


class Reader(Protocol):
    def show(self, change: bytes, shown: Sequence[str]) -> None: ...


class Feed:
    def __init__(self, number: int, query: Query, audience: Account) -> None:
        self.id, self.query, self.audience = number, query, audience
        self.readers: set[Reader] = set()
        self.channel: Channel | None = None
        self.used_at = self.read_at = time.monotonic()
        self.is_pushed = False
        self._version: str | None = None
        self._whole: Answer | None = None
        self._turn = asyncio.Lock()
        self._next: asyncio.Task[Answer] | None = None
        self._asked: tuple[int, Answer | None, asyncio.Future[Answer]] | None = None

    def join(self, channel: Channel) -> None:
        self.channel = channel
        body = self.query.model_dump(mode="json", exclude_unset=True)
        channel.want(
            self, Wanted(name=self.query.request_name, body=body, account=self.audience, is_pushed=self.is_pushed)
        )

    def set_pushed(self, *, is_pushed: bool) -> None:
        was, self.is_pushed = self.is_pushed, is_pushed
        if self.channel and was != is_pushed:
            self.join(self.channel)

    def add(self, reader: Reader) -> None:
        """The reader is told where the view stands, since it may have fetched it before the last change."""
        self.readers.add(reader)
        self.set_pushed(is_pushed=True)
        if self._version:
            reader.show(b'"to":"%b"' % self._version.encode(), ())

    def remove(self, reader: Reader) -> None:
        self.readers.discard(reader)
        self.used_at = self.read_at = time.monotonic()

    async def fetch(self) -> Answer:
        """One question is asked at a time, and all who come meanwhile share the next."""
        if self._next is None:
            self._next = asyncio.create_task(self._fetch())
            self._next.add_done_callback(lambda done: done.cancelled() or done.exception())  # its askers may have gone
        return await asyncio.shield(self._next)

    @property
    def is_prompt(self) -> bool:
        """Whether it is current once its channel has settled."""
        return self.channel is not None and not (self.query.rest_seconds or self.query.outside_the_log)

    @property
    def is_fetching(self) -> bool:
        return self._next is not None or self._asked is not None

    async def _fetch(self) -> Answer:
        async with self._turn:
            self._next, had = None, self._whole
            if self.channel is None:
                raise ChannelLost
            answer = asyncio.Future[Answer]()
            self._asked = self.channel.fetch(self, had.version if had else None), had, answer
            try:
                return await asyncio.wait_for(answer, self.query.seconds_allowed + 0.5)
            except TimeoutError:
                raise Unreachable("The log or the service does not answer. Try again in a moment.") from None
            finally:
                self._asked, self.used_at = None, time.monotonic()

    def take(self, part: Part, content: bytes) -> None:
        if part.holds == "change":
            self._version, self._whole = part.version, None
            for reader in self.readers:
                reader.show(content, part.shown)
        elif self._asked and part.answers >= self._asked[0] and not (answer := self._asked[2]).done():
            if part.holds == "problem":
                answer.set_exception(Declined.of(Problem.model_validate_json(content)))
            else:
                had = self._asked[1] if part.holds == "same" else None
                self._whole = had or Answer(content, part.shown, part.version)
                answer.set_result(self._whole)

    def lose_channel(self) -> None:
        self.channel = self._version = self._whole = None
        if self._asked and not self._asked[2].done():
            self._asked[2].set_exception(ChannelLost())
        for reader in self.readers:
            reader.show(UNKNOWN, ())


class Feeds:
    def __init__(self, process: Process) -> None:
        self._process = process
        self._feeds: dict[tuple[str, str, Account], Feed] = {}
        self._channels: dict[str, Channel] = {}
        self._routes: dict[type[Query], Channel] = {}
        self._numbers = count(1)
        FEEDS.set_function(lambda: len(self._feeds))

    def of(self, query: Query, account: Account) -> Feed:
        key = query.request_name, query.model_dump_json(), query.audience(account)
        if (feed := self._feeds.get(key)) is None:
            feed = self._feeds[key] = Feed(next(self._numbers), query, key[2])
        feed.used_at = time.monotonic()
        return feed

    async def connect(self, feed: Feed) -> None:
        """If its service cannot be found, the feed is left without a channel, and is tried again at the next beat."""
        requests, kind = self._process.requests, type(feed.query)
        if kind not in self._routes:
            try:
                reply = await requests.bus.request(requests.whereabouts(kind), b"", SERVICE_SECONDS)
            except Unreachable:
                if feed.channel is None:
                    feed.lose_channel()  # its screens fetch it meanwhile, which a service of an older release answers
                return
            self._routes.setdefault(kind, self._channel_to(reply.data.decode()))
        if feed.channel is None:
            feed.join(self._routes[kind])

    def _channel_to(self, subject: str) -> Channel:
        def forget() -> None:
            ended = self._channels.pop(subject)
            self._routes = {kind: each for kind, each in self._routes.items() if each is not ended}

        if subject not in self._channels:
            self._channels[subject] = Channel(subject, self._process, forget)
        return self._channels[subject]

    async def settle(self) -> None:
        await asyncio.gather(*(each.settle() for each in self._channels.values()))

    async def beat(self) -> None:
        """Let go of what nobody reads, and show each service that the rest is still wanted."""
        long_ago = time.monotonic() - LINGER_SECONDS
        for key, feed in list(self._feeds.items()):
            if feed.readers:
                if feed.channel is None:
                    self._process.tasks.once(self.connect(feed))
            elif feed.used_at < long_ago and not feed.is_fetching:
                del self._feeds[key]
                if feed.channel:
                    feed.channel.drop(feed)
            elif feed.read_at < long_ago:
                feed.set_pushed(is_pushed=False)
        for channel in list(self._channels.values()):
            if channel.is_in_use:
                channel.start_settling()
            else:
                channel.end()
