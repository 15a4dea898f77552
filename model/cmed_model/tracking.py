"""Results that are kept until something that they were made from changes.

While a `Computed` runs, every `Signals.read` and every look at the clock is noted as one of its sources. When a source
changes, the result is marked, and so is everything made from it. A marked result is worked out again only when it is
next asked for, and if it comes out the same, what was made from it stands.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from datetime import datetime
from enum import IntEnum
from math import inf
from time import monotonic
from types import TracebackType
from typing import Any, Generic, TypeVar, cast

T = TypeVar("T")

CLOCK_SLACK_SECONDS = 1.0
"""Two callers' times may be out of order by a little. Beyond this, the clock was set back."""

_running: list["Computed[Any]"] = []
"""Innermost last. Nothing that is tracked awaits, so one stack serves every task."""


class Signals:
    """The things that one owner can change, each under a key of its choosing."""

    __slots__ = ("_readers",)

    def __init__(self) -> None:
        self._readers: dict[Hashable, set[Computed[Any]]] = {}

    def read(self, key: Hashable = None) -> None:
        if _running:
            reader = _running[-1]
            if (readers := self._readers.get(key)) is None:
                readers = self._readers[key] = set()
            if reader not in readers:
                readers.add(reader)
                reader.signals.append((self, key))

    def changed(self, key: Hashable = None) -> None:
        for reader in self._readers.pop(key, ()):
            reader.mark(Freshness.STALE)

    def all_changed(self) -> None:
        for key in list(self._readers):
            self.changed(key)

    def drop(self, key: Hashable, reader: "Computed[Any]") -> None:
        if readers := self._readers.get(key):
            readers.discard(reader)
            if not readers:
                del self._readers[key]


def holds_until(timestamp: float) -> None:
    """What is being worked out will be different from then on, with no event to say so."""
    if _running:
        _running[-1].own_until = min(_running[-1].own_until, timestamp)


class Interrupted(BaseException):
    """A slice is used up. The results that were finished are kept, so asking again carries on from there."""


class _Slice:
    seconds = ends = inf


@contextmanager
def in_a_slice(seconds: float) -> Iterator[None]:
    """The time counts from the first result that is finished, so that each slice gets somewhere."""
    _Slice.seconds = seconds
    try:
        yield
    finally:
        _Slice.seconds = _Slice.ends = inf


class Freshness(IntEnum):
    FRESH = 0
    IN_DOUBT = 1
    """Something that it was made from may have changed."""
    STALE = 2


class Computed(Generic[T]):
    """`work` is given the time. It must return a value that is never changed in place."""

    __slots__ = (
        *("_children", "_failure", "_on_mark", "_parents", "_since", "_value", "_work"),
        *("freshness", "own_until", "signals", "until"),
    )

    def __init__(self, work: Callable[[datetime], T], on_mark: Callable[[], None] | None = None) -> None:
        self.freshness = Freshness.STALE
        self.until = self.own_until = inf
        """The timestamp from which it, or else something that it was made from, must be looked at again."""
        self.signals: list[tuple[Signals, Hashable]] = []
        self._work = work
        self._on_mark = on_mark
        self._since = -inf
        self._value: T | None = None
        self._failure: tuple[Exception, TracebackType | None] | None = None
        self._children: list[Computed[Any]] = []
        self._parents: set[Computed[Any]] = set()

    def get(self, now: datetime, timestamp: float) -> T:
        """`timestamp` is that of `now`. What the work raised is raised again."""
        if self.freshness or not self._since <= timestamp < self.until:
            self._refresh(now, timestamp)
        if _running and (parent := _running[-1]) not in self._parents:
            self._parents.add(parent)
            parent._children.append(self)  # noqa: SLF001
        if self._failure:
            raise self._failure[0].with_traceback(self._failure[1])
        return cast("T", self._value)

    def mark(self, freshness: Freshness) -> None:
        was, self.freshness = self.freshness, max(self.freshness, freshness)
        if not was:
            for parent in self._parents:
                parent.mark(Freshness.IN_DOUBT)
            if self._on_mark:
                self._on_mark()

    def discard(self) -> None:
        """Let go of its sources, which would otherwise keep it for as long as they do not change."""
        self._unlink()
        for parent in self._parents:
            parent.mark(Freshness.STALE)
        self.freshness = Freshness.STALE

    def _unlink(self) -> None:
        for signals, key in self.signals:
            signals.drop(key, self)
        for child in self._children:
            child._parents.discard(self)  # noqa: SLF001
        self.signals, self._children = [], []

    def _refresh(self, now: datetime, timestamp: float) -> None:
        is_in_time = self._since <= timestamp < self.own_until
        self.freshness = max(self.freshness, Freshness.IN_DOUBT if is_in_time else Freshness.STALE)
        for child in self._children:  # in the order read, so that none is worked out which is no longer needed
            if self.freshness is Freshness.STALE:
                break
            if child.freshness or timestamp >= child.until:
                child._refresh(now, timestamp)  # noqa: SLF001
        if self.freshness is Freshness.STALE:
            self._work_out(now)
        self.until = min(self.own_until, min([child.until for child in self._children], default=inf))
        self.freshness, self._since = Freshness.FRESH, timestamp - CLOCK_SLACK_SECONDS

    def _work_out(self, now: datetime) -> None:
        if monotonic() > _Slice.ends:
            raise Interrupted
        self._unlink()
        self.own_until = inf
        _running.append(self)
        try:
            value = self._work(now)
            if self._failure is None and (value is self._value or value == self._value):
                return
            self._value, self._failure = value, None
        except Exception as error:  # noqa: BLE001  # raised to each that asks, for as long as its sources stand
            self._value, self._failure = None, (error, error.__traceback__)
        finally:
            _running.pop()
            _Slice.ends = min(_Slice.ends, monotonic() + _Slice.seconds)
        for parent in self._parents:
            parent.mark(Freshness.STALE)


def untracked(work: Callable[[], T]) -> T:
    """For work whose sources the caller has already read in a narrower way."""
    outer = _running[:]
    _running.clear()
    try:
        return work()
    finally:
        _running[:] = outer
