"""What has gone on the air in one incident. A center that takes over knows this and no more, and needs no more."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import cast

from cmed_model.history import NOTHING, Changes, Entry, Fold
from cmed_schemas.features.capacity import CapacityReported
from cmed_schemas.features.radio.answers import HeardSettled, RadioHeard
from cmed_schemas.features.radio.script import (
    Control,
    LineMarked,
    LinesDropped,
    LineState,
    Purpose,
    RadioSent,
    RadioSwitched,
)
from cmed_schemas.messages import Fact

_ON_THE_AIR = (RadioSent, LinesDropped, LineMarked, RadioSwitched, RadioHeard, HeardSettled)


@dataclass
class Roll:
    line: str
    channel: str
    hospitals: tuple[str, ...]
    last_at: datetime
    calls: Counter[str] = field(default_factory=Counter)
    repeats: int = 0


class Aired(Fold):
    def __init__(self) -> None:
        self.control = Control.AUTOMATIC
        self.given_back_at: datetime | None = None
        """When the net was last given back, after being run by hand."""
        self.marks: dict[str, Entry[LineMarked]] = {}
        self.fates: defaultdict[str, dict[str, LineState]] = defaultdict(dict)
        """For each line, what became of it on each channel."""
        self.rolls: dict[tuple[str, str], Roll] = {}
        self.last_sent: dict[str, RadioSent] = {}
        """On each channel."""
        self.last_call: dict[str, Entry[RadioSent]] = {}
        """To each hospital."""
        self.unsettled: dict[str, Entry[RadioHeard]] = {}
        self.read_back: dict[str, datetime] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        is_news = isinstance(entry.fact, _ON_THE_AIR) or (self.unsettled and isinstance(entry.fact, CapacityReported))
        if entry.neighbor or not is_news:  # a neighbor has a radio of its own
            return NOTHING
        match fact := entry.fact:
            case RadioSent(cut=False):
                self._sent(cast("Entry[RadioSent]", entry))
            case LinesDropped():
                for line in fact.lines:
                    self.fates[line].setdefault(fact.channel, LineState.DROPPED)
            case LineMarked():
                self.marks[fact.line] = cast("Entry[LineMarked]", entry)
                self.rolls = {key: roll for key, roll in self.rolls.items() if roll.line != fact.line}
                if fact.state is LineState.WAITING:
                    self.fates.pop(fact.line, None)
            case RadioSwitched():
                if self.control is Control.BY_HAND:
                    self.given_back_at = entry.event.time
                self.control = fact.to
            case _:
                self._hear(entry)
        return None

    def _sent(self, entry: Entry[RadioSent]) -> None:
        fact, time = entry.fact, entry.event.time
        self.last_sent[fact.channel] = fact
        if fact.purpose is Purpose.READ_BACK:
            self.read_back |= dict.fromkeys(fact.lines, time)
            return
        self.last_call |= dict.fromkeys(fact.called, entry)
        for line in fact.lines:
            if fact.purpose is Purpose.MESSAGE:
                self.fates[line][fact.channel] = LineState.SENT
                if fact.roll and self.state(line) is LineState.SENT:
                    self.rolls[line, fact.channel] = Roll(line, fact.channel, fact.roll, time)
            elif roll := self.rolls.get((line, fact.channel)):
                roll.last_at = time
                roll.repeats += fact.purpose is Purpose.REPEAT
                roll.calls.update(fact.called if fact.purpose is Purpose.CALL else ())

    def _hear(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case RadioHeard():
                if fact.unconfirmed or fact.retracts:
                    self._forget_counts(fact.speaker)
                if fact.unconfirmed or fact.doubt:
                    self.unsettled[entry.event.id] = cast("Entry[RadioHeard]", entry)
            case HeardSettled():
                self.unsettled.pop(fact.heard, None)
            case CapacityReported():
                self._forget_counts(fact.hospital, entry.event.at)

    def _forget_counts(self, hospital: str | None, until: datetime | None = None) -> None:
        for heard, entry in list(self.unsettled.items()):
            of_counts = entry.fact.unconfirmed or entry.fact.retracts
            if of_counts and entry.fact.speaker == hospital and (until is None or entry.event.time <= until):
                del self.unsettled[heard]

    def state(self, line: str, channel: str | None = None) -> LineState:
        """On one channel, or on the one that got furthest."""
        if (mark := self.marks.get(line)) and mark.fact.state is not LineState.WAITING:
            return mark.fact.state
        fates = [fate for on, fate in self.fates.get(line, {}).items() if channel in {None, on}]
        return LineState.SENT if LineState.SENT in fates else fates[0] if fates else LineState.WAITING
