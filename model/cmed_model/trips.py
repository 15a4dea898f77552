"""Trips, walk-ins and each hospital's own totals."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import TypedDict, cast

from cmed_model.history import Entry, Fold, later
from cmed_model.merges import Merges, Way, repeated
from cmed_schemas.messages import Fact
from cmed_schemas.net_control import InboundRelayed
from cmed_schemas.people import PatientsMerged, PatientSplit
from cmed_schemas.problems import NotFound
from cmed_schemas.triage import Category, Counts, Tally
from cmed_schemas.trips import (
    InboundAcknowledged,
    TotalsReported,
    TripCorrected,
    TripFact,
    UnitArrived,
    UnitDeparted,
    UnitRedirected,
    UnitReported,
    WalkInsReported,
)

_MOVES = (UnitDeparted, TripFact, WalkInsReported, PatientsMerged, PatientSplit)


class TripName(TypedDict):
    """What every event about a trip repeats, so that it can be read alone."""

    trip: str
    unit: str
    counts: Counts


@dataclass(slots=True)
class Trip:
    departure: Entry[UnitDeparted]
    load: UnitDeparted | TripCorrected
    leg: Entry[UnitDeparted | UnitRedirected]
    """What last gave it a destination."""
    arrival: Entry[UnitArrived] | None = None
    acknowledgement: Entry[Fact] | None = None
    relay: Entry[Fact] | None = None
    brief: dict[str, str] = field(default_factory=dict)
    """References into the private stream."""
    diverted_from: dict[str, Entry[Fact] | None] = field(default_factory=dict)
    """The hospitals that expected it and no longer should, each with its acknowledgement of that."""

    @property
    def id(self) -> str:
        return self.load.trip

    @property
    def hospital(self) -> str:
        return (self.arrival or self.leg).fact.hospital

    def named(self) -> TripName:
        return {"trip": self.id, "unit": self.load.unit, "counts": self.load.counts}

    def way_of(self, record: str) -> Way:
        patient = next(each for each in self.load.patients if each.id == record)
        return Way(patient, self.hospital, self.departure, self.arrival, self.id, self.departure.fact.origin)

    def note(self, entry: Entry[Fact]) -> None:
        """Take what was said about it, which moves nobody."""
        match fact := entry.fact:
            case InboundAcknowledged(diverted=False) if fact.hospital == self.hospital:
                self.acknowledgement = entry
            case InboundAcknowledged(diverted=True) if fact.hospital in self.diverted_from:
                self.diverted_from[fact.hospital] = entry
            case InboundRelayed():
                self.relay = entry
            case UnitReported():
                self.brief |= fact.private


class Trips(Fold):
    def __init__(self) -> None:
        self.by_id: dict[str, Trip] = {}
        self.by_hospital: defaultdict[str, dict[str, Trip]] = defaultdict(dict)
        self.by_tag: defaultdict[str, dict[str, Trip]] = defaultdict(dict)
        self.walk_ins: defaultdict[str, list[Entry[WalkInsReported]]] = defaultdict(list)
        self.by_patient: defaultdict[str, dict[str, Trip]] = defaultdict(dict)
        self.registered: dict[str, Way] = {}
        """The walk-ins who were entered singly, by their ids."""
        self.merges = Merges()
        self._repeats: dict[str, list[Way]] | None = None
        self.transfers: defaultdict[str, list[Trip]] = defaultdict(list)
        """By the hospital that each left."""
        self.totals: dict[str, Entry[TotalsReported]] = {}
        # Another region's word of an arrival can reach this log before the departure does.
        self._early: defaultdict[str, list[Entry[TripFact]]] = defaultdict(list)
        self._sums: defaultdict[str | None, dict[str, Tally]] = defaultdict(dict)
        """For each hospital, what has been added up since anyone last moved to or from it."""

    def apply(self, entry: Entry[Fact]) -> None:
        merged = bool(self.merges.into)
        self.merges.apply(entry)
        if (merged or self.merges.into) and isinstance(entry.fact, _MOVES):
            self._repeats = None
            self._sums.clear()  # a merged person's entry at one hospital can change the count at another
        match fact := entry.fact:
            case UnitDeparted():
                self._start(cast("Entry[UnitDeparted]", entry))
            case TripFact() if fact.trip in self.by_id:
                self._change(self.by_id[fact.trip], entry)
            case TripFact():
                self._early[fact.trip].append(cast("Entry[TripFact]", entry))
            case WalkInsReported():
                self._recount(fact.hospital)
                self.walk_ins[fact.hospital].append(cast("Entry[WalkInsReported]", entry))
                if fact.patient:
                    self.registered[fact.patient.id] = Way(fact.patient, fact.hospital, entry, arrival=entry)
            case TotalsReported():
                self.totals[fact.hospital] = later(self.totals.get(fact.hospital), entry)

    def _start(self, departure: Entry[UnitDeparted]) -> None:
        trip = self.by_id[departure.fact.trip] = Trip(departure, load=departure.fact, leg=departure)
        self.by_hospital[trip.hospital][trip.id] = trip
        self._index_tags(trip)
        self._recount(trip.hospital, departure.fact.origin)
        if departure.fact.origin:
            self.transfers[departure.fact.origin].append(trip)
        for entry in self._early.pop(trip.id, ()):
            self._change(trip, entry)

    def _change(self, trip: Trip, entry: Entry[Fact]) -> None:
        before = trip.hospital
        match fact := entry.fact:
            case UnitRedirected() if trip.leg is trip.departure or entry.order > trip.leg.order:
                trip.leg = cast("Entry[UnitRedirected]", entry)
            case UnitArrived():
                trip.arrival = later(trip.arrival, entry)
            case TripCorrected():
                for patient in trip.load.patients:
                    self.by_tag.get(tag_key(patient.tag), {}).pop(trip.id, None)
                    self.by_patient[patient.id].pop(trip.id, None)
                trip.load = fact
                self._index_tags(trip)
            case _:
                trip.note(entry)
        self._recount(before, trip.hospital, trip.departure.fact.origin)
        if trip.hospital != before:
            self.by_hospital[trip.hospital][trip.id] = self.by_hospital[before].pop(trip.id)
            trip.acknowledgement = trip.relay = None
            trip.diverted_from.pop(trip.hospital, None)
            trip.diverted_from[before] = None

    def _index_tags(self, trip: Trip) -> None:
        for patient in trip.load.patients:
            self.by_patient[patient.id][trip.id] = trip
            if patient.tag:
                self.by_tag[tag_key(patient.tag)][trip.id] = trip

    def _recount(self, *hospitals: str | None) -> None:
        for hospital in hospitals:
            self._sums.pop(hospital, None)

    def _sum(self, hospital: str, name: str, tallies: Callable[[], Iterable[Tally]]) -> Tally:
        sums = self._sums[hospital]
        if name not in sums:
            sums[name] = Tally.sum(tallies())
        return sums[name]

    def trip(self, trip_id: str) -> Trip:
        if trip_id not in self.by_id:
            raise NotFound(f"There is no trip {trip_id} in this incident.")
        return self.by_id[trip_id]

    def ways(self, records: Iterable[str]) -> list[Way]:
        """Each trip and walk-in of these records: what brought them in, and then their transfers, in order."""
        ways = []
        for record in records:
            ways += [trip.way_of(record) for trip in self.by_patient.get(record, {}).values()]
            ways += [self.registered[record]] if record in self.registered else []
        return sorted(ways, key=lambda way: (way.origin is not None, way.entry.order))

    def repeats(self, entry: Entry[Fact]) -> list[Way]:
        """Those in a departure or a walk-in who, since a merge, are counted by another entry."""
        if self._repeats is None:
            self._repeats = {}
            for records in self.merges.groups().values():
                for way in repeated(self.ways(records)):
                    self._repeats.setdefault(way.entry.event.id, []).append(way)
        return self._repeats.get(entry.event.id, [])

    def counted(self, trip: Trip) -> Tally:
        repeats = self.repeats(trip.departure)
        return trip.load.counts - Tally.of(way.patient.category for way in repeats) if repeats else trip.load.counts

    def has_used(self, trip_id: str) -> bool:
        """Also true of a voided departure whose arrival stands, which a new trip must not inherit."""
        return trip_id in self.by_id or trip_id in self._early

    def hospitals(self) -> set[str]:
        """Those that were sent anybody, received anybody, or gave totals."""
        return {hospital for hospital, trips in self.by_hospital.items() if trips} | {
            *self.walk_ins,
            *self.totals,
            *self.transfers,
        }

    def to(self, hospital: str) -> list[Trip]:
        return list(self.by_hospital.get(hospital, {}).values())

    def from_the_scene(self) -> list[Trip]:
        return [trip for trip in self.by_id.values() if not trip.departure.fact.origin]

    def sent(self) -> Tally:
        return Tally.sum(map(self.sent_to, self.by_hospital))

    def sent_to(self, hospital: str) -> Tally:
        """From the scene."""
        return self._sum(
            hospital,
            "sent",
            lambda: (self.counted(each) for each in self.to(hospital) if not each.departure.fact.origin),
        )

    def transferred_out(self, hospital: str) -> Tally:
        return Tally.sum(trip.load.counts for trip in self.transfers.get(hospital, ()))

    def en_route(self, hospital: str) -> Tally:
        return self._sum(
            hospital, "en route", lambda: (self.counted(each) for each in self.to(hospital) if not each.arrival)
        )

    def walked_in(self, hospital: str) -> Tally:
        return Tally.sum(counts for _, counts in self._walk_ins(hospital))

    def received(self, hospital: str, since: Entry[Fact] | None = None) -> Tally:
        """Arrivals and walk-ins less transfers out, all of them or those that really happened after an entry."""
        return self._sum(
            hospital,
            since.event.id if since else "received",
            lambda: (counts for entry, counts in self._receipts(hospital) if not since or entry.order > since.order),
        )

    def _receipts(self, hospital: str) -> Iterator[tuple[Entry[Fact], Tally]]:
        yield from ((trip.arrival, self.counted(trip)) for trip in self.to(hospital) if trip.arrival)
        yield from self._walk_ins(hospital)
        yield from ((trip.departure, Tally() - trip.load.counts) for trip in self.transfers.get(hospital, ()))

    def _walk_ins(self, hospital: str) -> Iterator[tuple[Entry[Fact], Tally]]:
        """One who was registered as already counted takes a place in a count. With none left, they add to it."""
        entries = self.walk_ins.get(hospital, [])
        places: dict[Category, Iterator[Entry[Fact]]] = {}
        for entry in entries:
            if (patient := entry.fact.patient) is None:
                yield entry, entry.fact.counts
                continue
            one, place = Tally.of([patient.category]), None
            if not entry.fact.counts.total:
                place = next(places.setdefault(patient.category, _places(entries, patient.category)), None)
            if place is None:
                yield entry, one
            if self.repeats(entry):
                yield place or entry, Tally() - one


def _places(walk_ins: list[Entry[WalkInsReported]], category: Category) -> Iterator[Entry[Fact]]:
    return chain.from_iterable(repeat(each, each.fact.counts[category]) for each in walk_ins if not each.fact.patient)


def tag_key(tag: str | None) -> str:
    """A tag is the same tag whether it was scanned or typed."""
    return "".join(letter for letter in (tag or "").upper() if letter.isalnum())
