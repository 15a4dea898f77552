"""Who is aboard a trip as things now stand, and whether its hospital knows."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypedDict

from cmed_model.merges import Way
from cmed_model.people import Everyone
from cmed_model.person import Person
from cmed_model.trips import Trip
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.triage import Capability, Counts, Tally


class TripName(TypedDict):
    """What every event about a trip repeats, so that it can be read alone."""

    trip: str
    unit: str
    counts: Counts


@dataclass
class Load:
    trip: Trip
    aboard: list[tuple[Person, Way]]
    """With anyone who, since a merge, is counted by another entry."""

    @classmethod
    def of(cls, trip: Trip, everyone: Everyone) -> "Load":
        found = ((everyone.by_record[each.id], each.id) for each in trip.load.patients)
        return cls(
            trip,
            [
                (who, way)
                for who, record in found
                for way in who.ways
                if way.trip == trip.id and way.patient.id == record
            ],
        )

    @cached_property
    def counted(self) -> list[tuple[Person, Way]]:
        return [(person, way) for person, way in self.aboard if way not in person.course.repeats]

    @property
    def patients(self) -> list[LoggedPatient]:
        return [way.patient for _, way in self.counted]

    @cached_property
    def counts(self) -> Tally:
        return Tally.of(patient.category for patient in self.patients)

    @property
    def needs(self) -> tuple[Capability, ...]:
        return tuple(sorted({need for patient in self.patients for need in patient.needs}))

    @property
    def has_changed(self) -> bool:
        """Whether the hospital acknowledged another load than the one that is coming."""
        if self.trip.arrival or (heard := self.trip.acknowledgment) is None:
            return False
        return heard.fact.counts != self.counts or heard.fact.needs not in {None, self.needs}

    @property
    def is_acknowledged(self) -> bool:
        return bool(self.trip.arrival or (self.trip.acknowledgment and not self.has_changed))

    def named(self) -> TripName:
        return {"trip": self.trip.id, "unit": self.trip.load.unit, "counts": Counts.capped(self.counts)}
