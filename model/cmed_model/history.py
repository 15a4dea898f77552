"""The events under one key of the log, and the folds made from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from typing import ClassVar, Generic, TypeVar, cast

from cmed_schemas.history import EntryRestored, EntryVoided
from cmed_schemas.messages import Event, Fact

F_co = TypeVar("F_co", bound=Fact, covariant=True)
Order = tuple[datetime, datetime, str]


@dataclass(frozen=True, slots=True)
class Entry(Generic[F_co]):
    """An event, and its place in this region's log."""

    seq: int
    region: str
    key: str
    event: Event
    neighbour: str = ""
    """The region that wrote it, unless that is this one."""
    alarm: Callable[[int, Exception], None] | None = field(default=None, compare=False, repr=False)
    """Told if a fold raises at this entry, and that fold then goes without it. With none, the error is raised."""
    joined: int = 0
    """For one that was made in another incident, the sequence from which a merge has made it count in this one."""

    @property
    def fact(self) -> F_co:
        return self.event.data  # type: ignore[return-value]  # read too often for the call that `cast` is

    @property
    def position(self) -> int:
        """The sequence at which it entered its history."""
        return self.joined or self.seq

    @property
    def order(self) -> Order:
        """Sorts by when things really happened, and then by when they were recorded."""
        return self.event.at, self.event.time, self.event.id


class Fold:
    """State made from one key's events. A subclass takes no arguments, and does no I/O and reads no clock."""

    takes_voided: ClassVar[bool] = False

    def apply(self, entry: Entry[Fact]) -> None:
        raise NotImplementedError


S = TypeVar("S", bound=Fold)
F = TypeVar("F", bound=Fact)


class _Index(Fold):
    def __init__(self) -> None:
        self.by_kind: dict[type, list[Entry[Fact]]] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        for kind in type(entry.fact).__mro__:
            self.by_kind.setdefault(kind, []).append(entry)


class History:
    """A fold is made when first asked for and brought up to date when next asked, so none needs registering."""

    def __init__(self) -> None:
        self.entries: list[Entry[Fact]] = []
        self.voided: dict[str, Entry[Fact]] = {}
        """For the id of each voided event, the entry that voided it."""
        self.last_seq: dict[str, int] = {}
        """The last sequence that each region wrote, events that could not be read included."""
        self._by_id: dict[str, Entry[Fact]] = {}
        self._by_key: dict[tuple[str, str | None], Entry[Fact]] = {}
        self._folds: dict[type[Fold], tuple[Fold, int]] = {}
        self._unfit: set[tuple[type[Fold], int]] = set()
        self._behind: History | None = None

    def add(self, entry: Entry[Fact], *, guest: bool = False) -> None:
        """A guest was appended under another key, and so does not move this one's sequence."""
        self.entries.append(entry)
        if not guest:
            self.last_seq[entry.region] = entry.seq
        self._by_id[entry.event.id] = entry
        if not entry.neighbour:
            self._by_key[entry.event.actor, entry.event.idempotencykey] = entry
        if isinstance(entry.fact, EntryVoided):
            self.voided[entry.fact.entry] = entry
            self._folds.clear()  # folding again without it spares every fold an undo
        elif isinstance(entry.fact, EntryRestored):
            self.voided.pop(entry.fact.entry, None)
            self._folds.clear()

    def fold(self, kind: type[S]) -> S:
        while (folded := self._try_to_fold(kind)) is None:
            pass
        return folded

    def _try_to_fold(self, kind: type[S]) -> S | None:
        # Taken out first, so that a fold that raises is made anew and never left half applied.
        folded, done = self._folds.pop(kind) if kind in self._folds else (kind(), 0)
        for entry in self.entries[done:]:
            if self._unfit and (kind, entry.seq) in self._unfit:
                continue
            try:
                if kind.takes_voided or entry.event.id not in self.voided:
                    folded.apply(entry)
            except Exception as error:
                if entry.alarm is None:
                    raise
                entry.alarm(entry.seq, error)
                self._unfit.add((kind, entry.seq))
                return None
        self._folds[kind] = folded, len(self.entries)
        return cast("S", folded)

    def all(self, kind: type[F]) -> Sequence[Entry[F]]:
        """The entries of a kind that stand, in the order recorded."""
        return cast("Sequence[Entry[F]]", self.fold(_Index).by_kind.get(kind, ()))

    def last(self, kind: type[F]) -> Entry[F] | None:
        return entries[-1] if (entries := self.all(kind)) else None

    def find(self, event_id: str) -> Entry[Fact] | None:
        return self._by_id.get(event_id)

    def answer_to(self, actor: str, idempotency_key: str) -> Entry[Fact] | None:
        return self._by_key.get((actor, idempotency_key))

    def until(self, seq: int) -> "History":
        """The history as it stood at `seq`."""
        return self._extend(History(), seq) if self._goes_past(seq) else self

    def trailing(self, seq: int) -> "History":
        """As `until`, without folding again while `seq` rises. The answer holds only until the next call."""
        if not self._goes_past(seq):
            return self
        if self._behind is None or self._behind._goes_past(seq):  # noqa: SLF001
            self._behind = History()
        return self._extend(self._behind, seq)

    def _goes_past(self, seq: int) -> bool:
        return bool(self.entries) and self.entries[-1].position > seq

    def _extend(self, earlier: "History", seq: int) -> "History":
        for entry in takewhile(lambda each: each.position <= seq, self.entries[len(earlier.entries) :]):
            earlier.add(entry)
        return earlier


def later(standing: Entry[F_co] | None, entry: Entry[Fact]) -> Entry[F_co]:
    """Whichever really happened last."""
    return standing if standing and standing.order > entry.order else cast("Entry[F_co]", entry)
