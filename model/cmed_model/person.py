"""One person: their tags, trips, walk-in, names and outcome, through merges and splits."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cmed_model.history import Entry
from cmed_model.merges import Way
from cmed_model.stays import Course, Stay
from cmed_model.tags import Tagged
from cmed_model.trips import tag_key
from cmed_schemas.features.field import DeathRecorded
from cmed_schemas.features.patients import (
    Certainty,
    Disposition,
    OutcomeRecorded,
    PatientFact,
    PatientIdentified,
    Whereabouts,
)
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.triage import Category


@dataclass(frozen=True, slots=True)
class Naming:
    """A name that somebody was given, or its withdrawal."""

    record: str
    entry: Entry[Fact]
    identity: Certainty
    name: str | None
    """A reference into the private stream, as `basis` is."""
    basis: str | None = None
    replaces: tuple[str, ...] = ()


@dataclass(eq=False)
class Person:
    records: dict[str, LoggedPatient] = field(default_factory=dict)
    """By id. The one that was kept comes first."""
    tagged: list[Tagged] = field(default_factory=list)
    course: Course = field(default_factory=Course)
    deaths: list[Entry[DeathRecorded]] = field(default_factory=list)
    """Those recorded at the scene with one of their tags."""
    sightings: list[tuple[Entry[Fact], LoggedPatient]] = field(default_factory=list)
    """How their tag and then each way described them."""
    said: list[Entry[PatientFact]] = field(default_factory=list)
    """What was entered on the record itself, in order."""

    @property
    def id(self) -> str:
        return next(iter(self.records))

    @property
    def alias(self) -> str:
        return alias_of(self.records[self.id])

    @cached_property
    def place_in_line(self) -> tuple[int, int, str]:
        """Sorts people by when they were first recorded, and then by their place in that load."""
        entry, patient = min(self.sightings, key=lambda each: each[0].seq)
        load = [each.id for each in getattr(entry.fact, "patients", ())]
        return entry.seq, load.index(patient.id) if patient.id in load else len(load), patient.id

    @cached_property
    def tags(self) -> list[str]:
        return list({tag_key(each.tag): each.tag for _, each in self.sightings if each.tag}.values())

    @cached_property
    def tag_keys(self) -> list[str]:
        return list(filter(None, map(tag_key, self.tags)))

    @property
    def ways(self) -> list[Way]:
        return self.course.ways

    @cached_property
    def stay(self) -> Stay | None:
        """Where they are, or are going. Of two that are open, it is the one that began later."""
        return max((each for each in self.course.stays if not each.left), key=lambda each: each.began, default=None)

    @property
    def last_way(self) -> Way | None:
        return self.stay.way if self.stay else None

    @property
    def category(self) -> Category:
        return self.patient.category

    @property
    def hospital(self) -> str | None:
        return self.last_way.hospital if self.last_way else None

    @cached_property
    def hospitals(self) -> set[str]:
        """Those that have had them, or are about to."""
        return {each for way in self.ways for each in (way.hospital, way.origin) if each}

    @property
    def arrival(self) -> Entry[Fact] | None:
        """At the hospital where they now are."""
        return self.stay.arrival if self.stay else None

    @property
    def whereabouts(self) -> Whereabouts:
        if self.last_way is None:
            return Whereabouts.SCENE
        return Whereabouts.ARRIVED if self.arrival else Whereabouts.EN_ROUTE

    @property
    def is_counted_twice(self) -> bool:
        return len(self.course.places) > 1

    @property
    def is_also_dead(self) -> bool:
        """A death was recorded at the scene with the tag of somebody who left it alive."""
        has_died = self.category is Category.BLACK or self.disposition is Disposition.DIED
        return bool(self.deaths) and not has_died

    @property
    def disposition(self) -> Disposition | None:
        """The last that the hospital where they now are has given."""
        outcomes = (each.fact for each in reversed(self.said) if isinstance(each.fact, OutcomeRecorded))
        return next(
            (each.disposition for each in outcomes if each.disposition and each.hospital == self.hospital), None
        )

    @cached_property
    def namings(self) -> list[Naming]:
        """Oldest first. A name from the scene or from a registration is presumed."""
        first: dict[str, Naming] = {}
        for entry, patient in self.sightings:
            if name := patient.private.get("name"):
                first.setdefault(name, Naming(patient.id, entry, Certainty.PRESUMED, name))
        given = [
            Naming(
                fact.patient, entry, fact.identity, fact.private.get("name"), fact.private.get("basis"), fact.records
            )
            for entry in self.said
            if isinstance(fact := entry.fact, PatientIdentified) and fact.identity
        ]
        return sorted([*first.values(), *given], key=lambda each: each.entry.order)

    @cached_property
    def naming(self) -> Naming | None:
        """The name that stands: of those not replaced, a confirmed one before the latest."""
        standing: list[Naming] = []
        for each in self.namings:
            standing = [*(earlier for earlier in standing if earlier.record not in each.replaces), each]
        named = (each for each in reversed(standing) if each.name)
        return max(named, key=lambda each: each.identity is Certainty.CONFIRMED, default=None)

    @property
    def identity(self) -> Certainty:
        return self.naming.identity if self.naming else Certainty.UNKNOWN

    @cached_property
    def private(self) -> dict[str, str]:
        """References to the name, complaint, description, diagnosis and notes that stand."""
        return self.private_for(None)

    def private_for(self, hospital: str | None) -> dict[str, str]:
        """A hospital that has sent them on is not told what the next one finds."""
        held: dict[str, str] = {}
        for _, patient in self.sightings:
            held |= patient.private
        for fact in (entry.fact for entry in self.said if self.may_read(hospital, entry)):
            held = {part: text for part, text in held.items() if part not in fact.erased} | fact.private
        kept = {part: held[part] for part in ("complaint", "description", "diagnosis", "notes") if part in held}
        return kept | ({"name": self.naming.name} if self.naming and self.naming.name else {})

    def may_read(self, hospital: str | None, entry: Entry[Fact]) -> bool:
        if not isinstance(entry.fact, OutcomeRecorded) or hospital in {None, self.hospital}:
            return True
        been = [way.origin for way in self.ways if way.origin]
        last = max((n for n, each in enumerate(been) if each == hospital), default=len(been))
        return entry.fact.hospital in {hospital, *been[:last]}

    @cached_property
    def patient(self) -> LoggedPatient:
        """What may be said of them aloud, each part as it was last given."""
        if len(self.sightings) == 1 and not (self.said or self.deaths):
            return self.sightings[0][1]
        described = (entry.fact for entry in self.said if isinstance(entry.fact, PatientIdentified))
        parts: dict[str, Any] = {}
        given: list[LoggedPatient | PatientIdentified] = [*(patient for _, patient in self.sightings), *described]
        for each in given:
            for part in ("category", "tag", "needs", "sex", "bed"):
                if (value := getattr(each, part, None)) not in (None, ()):
                    parts[part] = value
            if each.age is not None or each.age_text:
                parts |= {"age": each.age, "age_text": each.age_text}
        if self.last_way:
            parts["category"] = self.last_way.patient.category
        elif self.deaths:
            parts["category"] = Category.BLACK
        return self.records[self.id].model_copy(update=parts)

    def as_logged(self) -> LoggedPatient:
        """For a transfer. It carries no text of a merged record, which a split would then leave on the wrong one."""
        own = self.records[self.id]
        if len(self.records) > 1:
            return own
        return self.patient.model_copy(update={"private": own.private})


def alias_of(patient: LoggedPatient) -> str:
    return patient.alias or f"Patient {patient.id[:6].upper()}"
