"""Patients who were tagged at the scene, and those who died there."""

from dataclasses import dataclass
from typing import cast

from cmed_model.history import NOTHING, Changes, Entry, Fold
from cmed_model.trips import tag_key
from cmed_schemas.features.field import DeathRecorded, PatientTagged
from cmed_schemas.messages import Fact
from cmed_schemas.triage import Category


@dataclass(slots=True)
class Tagged:
    entries: list[Entry[PatientTagged]]

    @property
    def first(self) -> Entry[PatientTagged]:
        return self.entries[0]

    @property
    def now(self) -> PatientTagged:
        return self.entries[-1].fact

    def category_at(self, seq: int) -> Category:
        """What the tag said then or, if it was entered later, what it first said."""
        return next((each for each in reversed(self.entries) if each.seq < seq), self.first).fact.patient.category


class Tags(Fold):
    def __init__(self) -> None:
        self.by_record: dict[str, Tagged] = {}
        self.deaths: dict[str, list[Entry[DeathRecorded]]] = {}
        """The entries of each of the dead, by their tag or else their event."""

    def apply(self, entry: Entry[Fact]) -> Changes:
        match fact := entry.fact:
            case PatientTagged():
                self.by_record.setdefault(fact.patient.id, Tagged([])).entries.append(
                    cast("Entry[PatientTagged]", entry)
                )
            case DeathRecorded():
                self.deaths.setdefault(tag_key(fact.tag) or entry.event.id, []).append(
                    cast("Entry[DeathRecorded]", entry)
                )
            case _:
                return NOTHING
        return None
