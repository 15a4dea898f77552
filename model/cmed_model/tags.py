"""Patients who were tagged at the scene."""

from dataclasses import dataclass

from cmed_model.history import Entry, Fold
from cmed_model.trips import Trips, tag_key
from cmed_schemas.field import PatientTagged
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.triage import Category, Tally


@dataclass(slots=True)
class Tagged:
    first: Entry[Fact]
    now: PatientTagged
    categories: list[Category]


class Tags(Fold):
    def __init__(self) -> None:
        self.by_tag: dict[str, Tagged] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        if isinstance(fact := entry.fact, PatientTagged):
            tagged = self.by_tag.setdefault(tag_key(fact.patient.tag), Tagged(entry, fact, [fact.patient.category]))
            tagged.now = fact
            if tagged.categories[-1] is not fact.patient.category:
                tagged.categories.append(fact.patient.category)

    def waiting(self, tag: str | None, trips: Trips) -> LoggedPatient | None:
        """Whoever was given this tag, unless they have since left on a trip or walked in somewhere."""
        tagged = self.by_tag.get(tag_key(tag))
        if tagged is None or trips.by_tag.get(tag_key(tag)) or trips.ways([tagged.now.patient.id]):
            return None
        return tagged.now.patient

    def retriaged(self) -> Tally:
        """How re-triage has moved the first counts."""
        known = self.by_tag.values()
        return Tally.of(each.categories[-1] for each in known) - Tally.of(each.categories[0] for each in known)
