"""Everyone whom one hospital has had from one incident, or is about to. Every figure of a hospital is a sum of this."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from cmed_model.history import Order
from cmed_model.merges import Way
from cmed_model.stays import Course, Stay
from cmed_model.trips import Trips
from cmed_schemas.features.trips.events import UnitDeparted, WalkInsReported
from cmed_schemas.triage import NOBODY, Tally


def tally(stays: Iterable[Stay], weigh: Callable[[Stay], int] = lambda stay: stay.number) -> Tally:
    counts: Counter[str] = Counter()
    for stay in stays:
        counts[stay.category.value] += weigh(stay)
    return Tally(**counts)


class Totals(NamedTuple):
    sent: Tally = NOBODY
    """From the scene."""
    walked_in: Tally = NOBODY
    reached_a_hospital: Tally = NOBODY
    """Each once, also while they are being transferred."""


class Census:
    def __init__(self, hospital: str, courses: Sequence[Course], trips: Trips) -> None:
        self._hospital = hospital
        self._since: dict[Order | None, Tally] = {}
        self.stays = [stay for course in courses for stay in course.stays if stay.hospital == hospital]
        self.stays += self._counted_walk_ins(trips)
        self._seat([way for course in courses for way in course.ways if way.hospital == hospital])
        unexplained = (way for course in courses for way in course.unexplained if way.origin == hospital)
        for transfer in sorted(unexplained, key=lambda way: (way.entry.order, way.patient.id)):
            self._send_on(transfer)

    def _counted_walk_ins(self, trips: Trips) -> Iterator[Stay]:
        for entry in trips.walk_ins.get(self._hospital, ()):
            came = trips.came(entry)
            for category, number in () if entry.fact.patient else entry.fact.counts.present():
                yield Stay(self._hospital, category, came, came, number=number)

    def _seat(self, ways: list[Way]) -> None:
        """One who was registered as already counted takes a place in a count. With none left, they add to it."""
        already = [
            (way, fact) for way in ways if isinstance(fact := way.entry.fact, WalkInsReported) and not fact.counts.total
        ]
        for way, fact in sorted(already, key=lambda pair: pair[0].entry.seq):
            category = (fact.patient or way.patient).category
            place = next((each for each in self.stays if not each.way and each.category is category), None)
            own = next((each for each in self.stays if each.way is way), None)
            if place:
                self._take_one(place)
            if place and own:
                self.stays[self.stays.index(own)] = replace(
                    own, began=place.began, came=place.came, left=own.left and max(own.left, place.began)
                )

    def _send_on(self, transfer: Way) -> None:
        """A transfer that names nobody is of somebody alike who was there. With nobody alike, it frees no bed."""
        fact, patient, left = transfer.entry.fact, transfer.patient, transfer.entry.order
        is_known = isinstance(fact, UnitDeparted) and patient.id in fact.known
        alike = (
            each
            for each in self.stays
            if each.is_here
            and each.category is patient.category
            and each.began < left
            and patient.bed in {None, each.bed}
        )
        if not is_known and (place := min(alike, key=lambda each: (bool(each.way), each.began), default=None)):
            self._take_one(place)
            self.stays.append(replace(place, number=1).ended_by(transfer))
        else:
            self.stays.append(Stay(self._hospital, patient.category, left, left, left, unrecorded=True))

    def _take_one(self, place: Stay) -> None:
        n = self.stays.index(place)
        self.stays[n : n + 1] = [replace(place, number=place.number - 1)] * (place.number > 1)

    @cached_property
    def sent(self) -> Tally:
        """From the scene."""
        return tally(stay for stay in self.stays if stay.is_from_the_scene)

    @cached_property
    def en_route(self) -> Tally:
        return tally(stay for stay in self.stays if stay.came is None)

    @cached_property
    def walked_in(self) -> Tally:
        return tally(stay for stay in self.stays if stay.is_walk_in)

    @cached_property
    def transferred_out(self) -> Tally:
        return tally(stay for stay in self.stays if stay.left)

    @cached_property
    def being_transferred_in(self) -> Tally:
        return tally(stay for stay in self.stays if stay.came is None and stay.way and stay.way.origin)

    @cached_property
    def unregistered(self) -> Tally:
        """Those who are here, are in a count of walk-ins, and have no record."""
        return tally(stay for stay in self.stays if stay.is_here and not stay.way)

    @property
    def totals(self) -> Totals:
        return Totals(self.sent, self.walked_in, self.received + self.being_transferred_in)

    @property
    def received(self) -> Tally:
        """Arrivals and walk-ins, less those transferred out."""
        return self.received_since(None)

    def received_since(self, moment: Order | None) -> Tally:
        if moment not in self._since:
            self._since[moment] = tally(self.stays, lambda stay: stay.since(moment))
        return self._since[moment]
