"""Which records are one person, and which of that person's entries then count them a second time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cmed_model.history import Entry, Fold, Order
from cmed_schemas.features.patients import PatientsMerged, PatientSplit
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    """How a record came to a hospital: on a trip from the scene, in a transfer, or by walking in."""

    patient: LoggedPatient
    hospital: str
    entry: Entry[Fact]
    described: Entry[Fact]
    """What last said who is on it: the entry, or a correction."""
    arrival: Entry[Fact] | None
    came: Order | None
    """When they count as having arrived."""
    trip: str | None = None
    origin: str | None = None


class Merges(Fold):
    def __init__(self) -> None:
        self.into: dict[str, str] = {}
        """For each merged record, the one that it was merged into. A split undoes that one step."""

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case PatientsMerged() if self.root(fact.duplicate) != self.root(fact.patient):
                self.into[self.root(fact.duplicate)] = self.root(fact.patient)
            case PatientSplit():
                self.into.pop(fact.patient, None)

    def root(self, record: str) -> str:
        while record in self.into:
            record = self.into[record]
        return record

    def groups(self) -> dict[str, list[str]]:
        """The records of each person who has several, by the one that was kept, which also comes first."""
        groups: dict[str, list[str]] = {}
        for record in self.into:
            groups.setdefault(root := self.root(record), [root]).append(record)
        return groups


def repeated(ways: Sequence[Way]) -> Iterator[Way]:
    """Of one person's ways, those that do not count.

    A hospital receives a person from outside once, and not at all if a transfer is what first brought them. A trip is
    kept before a walk-in, so that the scene's count stands, and one that arrived before one that has not.
    """
    brought: dict[str, bool] = {}
    for way in ways:
        if way.origin:
            brought.setdefault(way.origin, False)
            brought.setdefault(way.hospital, True)
    entries = (way for way in ways if not way.origin)
    for way in sorted(entries, key=lambda each: (not each.trip, not each.arrival, each.entry.order, each.patient.id)):
        if brought.get(way.hospital):
            yield way
        brought[way.hospital] = True
