"""One record for each person: their tag, trips, walk-in, names and outcome, through merges and splits."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from cmed_model.history import Entry, Fold, History
from cmed_model.merges import Way, places
from cmed_model.tags import Tagged, Tags
from cmed_model.trips import Trips, tag_key
from cmed_schemas.field import PatientTagged
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.people import (
    Certainty,
    Disposition,
    OutcomeRecorded,
    PatientFact,
    PatientIdentified,
    PatientsMerged,
    PatientSplit,
    Whereabouts,
)
from cmed_schemas.privacy import IdentitiesPurged
from cmed_schemas.problems import NotFound
from cmed_schemas.trips import TripFact, WalkInsReported

ABOUT_PEOPLE = (TripFact, WalkInsReported, PatientTagged, PatientFact)
"""The facts that can change a person's record."""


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
    tagged: list[Entry[Fact]] = field(default_factory=list)
    ways: list[Way] = field(default_factory=list)
    repeats: list[Way] = field(default_factory=list)
    """The ways that do not count."""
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
    def first_seq(self) -> int:
        return min(entry.seq for entry, _ in self.sightings)

    @cached_property
    def tags(self) -> list[str]:
        return list({tag_key(each.tag): each.tag for _, each in self.sightings if each.tag}.values())

    @cached_property
    def tag_keys(self) -> list[str]:
        return list(filter(None, map(tag_key, self.tags)))

    @cached_property
    def last_way(self) -> Way | None:
        return next((way for way in reversed(self.ways) if way not in self.repeats), None)

    @property
    def hospital(self) -> str | None:
        return self.last_way.hospital if self.last_way else None

    @cached_property
    def hospitals(self) -> set[str]:
        """Those that have had them, or are about to."""
        return {each for way in self.ways for each in (way.hospital, way.origin) if each}

    @cached_property
    def arrival(self) -> Entry[Fact] | None:
        """At the hospital where they now are. One who was registered there has arrived, whatever their unit has."""
        if (last := self.last_way) is None:
            return None
        again = (way.arrival for way in self.repeats if way.hospital == last.hospital and way.arrival)
        return last.arrival or next(again, None)

    @property
    def whereabouts(self) -> Whereabouts:
        if self.last_way is None:
            return Whereabouts.SCENE
        return Whereabouts.ARRIVED if self.arrival else Whereabouts.EN_ROUTE

    @property
    def is_counted_twice(self) -> bool:
        return len(self.ways) > 1 and len(places(self.ways)) > 1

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
        held: dict[str, str] = {}
        for _, patient in self.sightings:
            held |= patient.private
        for entry in self.said:
            held |= entry.fact.private
        kept = {part: held[part] for part in ("complaint", "description", "diagnosis", "notes") if part in held}
        return kept | ({"name": self.naming.name} if self.naming and self.naming.name else {})

    @cached_property
    def patient(self) -> LoggedPatient:
        """What may be said of them aloud, each part as it was last given."""
        if len(self.sightings) == 1 and not self.said:
            return self.sightings[0][1]
        described = (entry.fact for entry in self.said if isinstance(entry.fact, PatientIdentified))
        parts: dict[str, Any] = {}
        for each in (*(patient for _, patient in self.sightings), *described):
            for part in ("category", "tag", "needs", "age", "sex", "bed"):
                if (value := getattr(each, part, None)) not in (None, ()):
                    parts[part] = value
        if self.last_way:
            parts["category"] = self.last_way.patient.category
        return self.records[self.id].model_copy(update=parts)

    def as_logged(self) -> LoggedPatient:
        """For a transfer. It carries no text of a merged record, which a split would then leave on the wrong one."""
        own = self.records[self.id]
        if len(self.records) > 1:
            return own
        return self.patient.model_copy(update={"private": own.private})


def alias_of(patient: LoggedPatient) -> str:
    return patient.alias or f"Patient {patient.id[:6].upper()}"


class Everyone:
    def __init__(self, listed: list[Person]) -> None:
        self.listed = listed
        self.by_record = {record: person for person in listed for record in person.records}
        self.by_tag: dict[str, list[Person]] = {}
        for person in listed:
            for key in person.tag_keys:
                self.by_tag.setdefault(key, []).append(person)

    def __iter__(self) -> Iterator[Person]:
        return iter(self.listed)

    def record(self, given: str) -> LoggedPatient:
        """By its id, or by its alias however that was typed."""
        if given in self.by_record:
            return self.by_record[given].records[given]
        key = tag_key(given)
        for record in (each for person in self.listed for each in person.records.values()):
            if tag_key(alias_of(record)) == key:
                return record
        # What was given is not repeated, since somebody may have typed a name.
        raise NotFound("There is no patient with that id or alias in this incident.")

    def find(self, given: str) -> Person:
        return self.by_record[self.record(given).id]


class _Records(Fold):
    """Every hospital's list is fetched again at each departure, so only those whom an event touched are made anew."""

    def __init__(self) -> None:
        self.said: defaultdict[str, list[Entry[Any]]] = defaultdict(list)
        self.everyone: Everyone | None = None
        self.made: dict[str, Person] = {}
        self.touched: set[str] = set()
        """The ids of the records and trips that have changed since those were made."""

    def apply(self, entry: Entry[Fact]) -> None:
        if not isinstance(fact := entry.fact, ABOUT_PEOPLE):
            return
        self.everyone = None
        if isinstance(fact, PatientFact):
            self.said[fact.patient].append(entry)
        match fact:
            case PatientsMerged() | PatientSplit():
                self.made.clear()
            case PatientFact():
                self.touched.add(fact.patient)
            case TripFact():
                self.touched.update([fact.trip], (each.id for each in getattr(fact, "patients", ())))
            case _ if fact.patient:
                self.touched.add(fact.patient.id)

    def unchanged(self, root: str, records: list[str]) -> Person | None:
        person = self.made.get(root)
        is_stale = person and not self.touched.isdisjoint((*records, *(way.trip for way in person.ways)))
        return None if is_stale else person


def people(history: History) -> Everyone:
    """Everyone who has a record in an incident, in the order that they were first recorded."""
    known = history.fold(_Records)
    if known.everyone is None:
        trips, made = history.fold(Trips), {}
        tagged = {each.now.patient.id: each for each in history.fold(Tags).by_tag.values()}
        groups = trips.merges.groups()
        for root in dict.fromkeys(map(trips.merges.root, (*tagged, *trips.by_patient, *trips.registered))):
            records = groups.get(root, [root])
            if person := known.unchanged(root, records) or _person(records, trips, tagged, known):
                made[root] = person
        known.made, known.touched = made, set()
        known.everyone = Everyone(sorted(made.values(), key=lambda person: person.first_seq))
    return known.everyone


def _person(records: list[str], trips: Trips, tagged: Mapping[str, Tagged], known: _Records) -> Person | None:
    """None if every entry that held these records was voided or corrected."""
    at_the_scene, ways = [tagged[each] for each in records if each in tagged], trips.ways(records)
    sightings = [(each.first, each.now.patient) for each in at_the_scene] + [(way.entry, way.patient) for way in ways]
    if not (latest := {patient.id: patient for _, patient in sightings}):
        return None
    said = (entry for record in records for entry in known.said.get(record, ()))
    return Person(
        records={each: latest[each] for each in records if each in latest},
        tagged=[each.first for each in at_the_scene],
        ways=ways,
        repeats=[way for way in ways if any(each.patient is way.patient for each in trips.repeats(way.entry))],
        sightings=sightings,
        said=sorted(said, key=lambda entry: entry.order),
    )


def last_purge(history: History) -> Entry[IdentitiesPurged] | None:
    """This region's own. A neighbour purges only what it holds."""
    return next((entry for entry in reversed(history.all(IdentitiesPurged)) if not entry.neighbour), None)
