"""Which messages an incident calls for, and what has become of each. No I/O."""

from collections import defaultdict
from collections.abc import Iterator, Reversible
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import takewhile
from typing import NamedTuple

from cmed_model.answers import RollCall
from cmed_model.history import Entry, Fold
from cmed_model.incident import LONG_TERM
from cmed_model.situation import Situation
from cmed_notifier.duties import event_types
from cmed_schemas.assessment import PeriodStarted
from cmed_schemas.base import region_of
from cmed_schemas.corrections import IncidentCancelled, IncidentReclassified, IncidentReopened, IncidentsMerged
from cmed_schemas.incidents import IncidentDeclared, SizeUpFact
from cmed_schemas.messages import Alerting, Fact, Mode
from cmed_schemas.neighbours import AidRequested
from cmed_schemas.practice import WEBHOOK, Contact
from cmed_schemas.telling import Attempt, DutyRaised, NoticesAcknowledged, NoticesAttempted
from cmed_schemas.trips import UnitDeparted
from cmed_schemas.updates import UpdateAcknowledged, UpdateAnnounced

FOR_EVERYONE = ("update.announced", "incident.closed")
FOR_A_HOSPITAL = (
    *FOR_EVERYONE,
    *("counts.*", "beds.requested", "beds.reminded", "standby.requested", "base.planned"),
    *("mdu.notified", "mdu.polled", "mdu.activated", "mdu.deactivated"),
)
Correction = IncidentReopened | IncidentCancelled | IncidentReclassified | IncidentsMerged
"""Whoever was told of an incident hears of these, whatever they usually hear."""
RETRY_SECONDS = (2, 10, 30, 120)
EXPIRES = timedelta(minutes=15)
LEAST_WAIT = timedelta(seconds=10)
"""For a server to answer before the next channel is used as well, however fast a drill runs."""


@dataclass(slots=True)
class Notice:
    contact: Contact
    entry: Entry[Fact]
    is_alert: bool
    """The contact's first word of the incident."""
    attempts: list[tuple[Attempt, datetime]] = field(default_factory=list)

    @property
    def id(self) -> str:
        return f"{self.entry.event.id}.{self.contact.id}"

    @property
    def expires(self) -> datetime:
        return self.entry.event.time + EXPIRES

    @property
    def wants_answer(self) -> bool:
        """A program that took the message has it. A person must say so."""
        people = not all(channel.startswith(WEBHOOK) for channel in self.contact.channels) or not self.contact.channels
        return people and (self.is_alert or isinstance(self.entry.fact, UpdateAnnounced | DutyRaised))

    @property
    def is_sent(self) -> bool:
        return any(attempt.error is None for attempt, _ in self.attempts)


class Post(Fold):
    def __init__(self) -> None:
        self._entries: list[Entry[Fact]] = []
        self._contacts: tuple[Contact, ...] | None = None
        self._start_again()

    def _start_again(self) -> None:
        self._done, self._level, self._ours, self._is_live = 0, 0, False, False
        self._alerted: set[str] = set()
        self._told: set[str] = set()
        self._listeners: defaultdict[str, list[Contact]] = defaultdict(list)
        self._takers: list[Contact] = []
        self._notices: dict[str, Notice] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        self._entries.append(entry)

    def notices(self, contacts: tuple[Contact, ...], region: str) -> Reversible[Notice]:
        """Worked out once for each entry, and afresh when the region's contacts change."""
        if contacts is not self._contacts:
            self._contacts = contacts
            self._start_again()
        for entry in self._entries[self._done :]:
            self._take(entry, contacts, region)
        self._done = len(self._entries)
        return self._notices.values()

    def _take(self, entry: Entry[Fact], contacts: tuple[Contact, ...], region: str) -> None:
        match fact := entry.fact:
            case IncidentDeclared() if not fact.past:
                self._is_live = True
                self._choose(contacts, fact.mode)
            case IncidentReclassified() if self._is_live:
                self._choose(contacts, fact.mode)
            case IncidentsMerged() if entry.key == fact.incident:
                return  # everyone hears of it once, from the incident that stays open
            case NoticesAttempted():
                for attempt in (each for each in fact.attempts if each.notice in self._notices):
                    self._notices[attempt.notice].attempts.append((attempt, entry.event.time))
                return
        self._ours |= not entry.neighbour or (isinstance(fact, AidRequested) and fact.region == region)
        if isinstance(fact, SizeUpFact | IncidentsMerged | PeriodStarted):
            self._level = max(self._level, LONG_TERM if isinstance(fact, PeriodStarted) else fact.level or 0)
        if isinstance(fact, Alerting):
            self._alerted.update(each for each in fact.alerted if not region_of(each))
        if self._ours:
            self._tell(entry, contacts)

    def _tell(self, entry: Entry[Fact], contacts: tuple[Contact, ...]) -> None:
        told = [each for each in contacts if each.id in self._told] if isinstance(entry.fact, Correction) else []
        for notice in (*(Notice(each, entry, is_alert=False) for each in told), *self._for(entry)):
            if not entry.joined:  # else the incident that it was made in has sent it
                self._notices.setdefault(notice.id, notice)
            self._told.add(notice.contact.id)

    def _choose(self, contacts: tuple[Contact, ...], mode: Mode) -> None:
        self._takers = [each for each in contacts if {Mode.DRILL: each.drills, Mode.TEST: each.tests}.get(mode, True)]
        self._listeners.clear()
        for contact in self._takers:
            usual = FOR_A_HOSPITAL if contact.hospital else FOR_EVERYONE
            for event_type in event_types(usual if contact.hears is None else contact.hears):
                self._listeners[event_type].append(contact)

    def _reaches(self, contact: Contact) -> bool:
        return self._level >= (contact.from_level or 0)

    def _for(self, entry: Entry[Fact]) -> Iterator[Notice]:
        fact = entry.fact
        if isinstance(fact, Alerting | PeriodStarted | AidRequested):
            for contact in self._takers:
                called = (
                    contact.hospital in self._alerted if contact.hospital else not (contact.on_call or contact.district)
                )
                if called and contact.id not in self._told and self._reaches(contact):
                    yield Notice(contact, entry, is_alert=True)
        if isinstance(fact, DutyRaised) and not entry.neighbour:
            yield from (
                Notice(each, entry, each.id not in self._told) for each in self._takers if each.id == fact.contact
            )
        if isinstance(fact, UnitDeparted) and entry.event.late:
            yield from (Notice(each, entry, is_alert=False) for each in self._takers if each.hospital == fact.hospital)
        if (fact.summons or fact.districts) and not entry.neighbour:
            named_by_it = (each for each in self._takers if each.id in fact.summons or each.district in fact.districts)
            yield from (Notice(each, entry, each.id not in self._told) for each in named_by_it)
        addressed = fact.addressees
        for contact in self._listeners.get(entry.event.type, ()):
            concerned = not (contact.hospital and addressed) or contact.hospital in (addressed or ())
            named = isinstance(fact, UpdateAnnounced) and contact.hospital in fact.hospitals
            summoned = (named or (contact.on_call and contact.hears is not None)) and self._reaches(contact)
            if concerned and not contact.district and (contact.id in self._told or summoned):
                yield Notice(contact, entry, contact.id not in self._told)


def notices_of(situation: Situation) -> Reversible[Notice]:
    """Oldest first."""
    contacts = situation.region.contacts
    return situation.fold(Post).notices(contacts, situation.state.region) if contacts else []


class Answers:
    """Who has acknowledged what."""

    def __init__(self, situation: Situation) -> None:
        self._roll = situation.fold(RollCall).answers
        self._updates = {(each.fact.update, each.fact.hospital) for each in situation.all(UpdateAcknowledged)}
        self._contacts = {
            each.fact.contact: each.seq for each in situation.all(NoticesAcknowledged) if not each.neighbour
        }

    def has(self, notice: Notice) -> bool:
        fact, hospital = notice.entry.fact, notice.contact.hospital
        if self._contacts.get(notice.contact.id, 0) > notice.entry.seq:
            return True
        if hospital and isinstance(fact, UpdateAnnounced):
            return (fact.update, hospital) in self._updates
        return notice.is_alert and hospital in self._roll and not isinstance(fact, DutyRaised)


class Sending(NamedTuple):
    at: datetime
    notice: Notice
    channel: int


def schedule(situation: Situation) -> list[Sending]:
    """What is to be sent and when, soonest first, unless the log says more meanwhile.

    A message that is a quarter of an hour old is left to the telephone.
    """
    fresh = list(takewhile(lambda each: not situation.has_passed(each.expires), reversed(notices_of(situation))))
    if not fresh:
        return []
    answers, incident = Answers(situation), situation.incident
    patience = incident.lasting(situation.region.timers.next_channel_after)
    planned: list[Sending] = []
    for notice in reversed(fresh):
        awaited = notice.wants_answer and (incident.is_open or notice.entry.event.late)
        if (awaited or not notice.is_sent) and not answers.has(notice):
            planned += (each for each in _sendings(notice, patience, awaited=awaited) if each.at < notice.expires)
    return sorted(planned, key=lambda each: each.at)


def _sendings(notice: Notice, patience: timedelta, *, awaited: bool) -> Iterator[Sending]:
    """A failure moves to the next channel at once, and is also tried again. Silence or a hang moves on in a while."""
    turn = notice.entry.event.time
    for channel in range(len(notice.contact.channels)):
        tries = [(attempt.error, when) for attempt, when in notice.attempts if attempt.channel == channel]
        if not tries:
            yield Sending(turn, notice, channel)
            turn += max(patience, LEAST_WAIT)
        elif tries[-1][0] is None:
            if not awaited:
                return
            turn = tries[-1][1] + patience
        else:
            turn = tries[0][1]
            if not notice.is_sent and len(tries) <= len(RETRY_SECONDS):
                yield Sending(tries[-1][1] + timedelta(seconds=RETRY_SECONDS[len(tries) - 1]), notice, channel)
