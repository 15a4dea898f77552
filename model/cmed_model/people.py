"""Everyone in an incident, kept current as entries come. Only those whom an entry touched are made anew."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from cmed_model.census import Census, Totals
from cmed_model.history import NOTHING, Changes, Entry, Fold, History
from cmed_model.merges import Way
from cmed_model.person import Person as Person  # noqa: PLC0414
from cmed_model.person import alias_of as alias_of  # noqa: PLC0414
from cmed_model.stays import course_of
from cmed_model.tags import Tagged, Tags
from cmed_model.tracking import untracked
from cmed_model.trips import Trips, tag_key
from cmed_schemas.features.field import DeathRecorded, PatientTagged
from cmed_schemas.features.incidents.corrections import IncidentsMerged
from cmed_schemas.features.patients import PatientFact, PatientsMerged, PatientSplit
from cmed_schemas.features.privacy import IdentitiesPurged
from cmed_schemas.features.trips.events import TripCorrected, UnitArrived, UnitDeparted, UnitRedirected, WalkInsReported
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.problems import NotFound, Refused

ABOUT_PEOPLE = (
    *(UnitDeparted, UnitRedirected, TripCorrected, UnitArrived, WalkInsReported),
    *(PatientTagged, DeathRecorded, PatientFact, IncidentsMerged),
)
"""The facts that can change a person's record."""


class Everyone(Fold):
    """Get one with `people`, which brings it up to date."""

    def __init__(self) -> None:
        self.by_record: dict[str, Person] = {}
        self.by_tag: defaultdict[str, list[Person]] = defaultdict(list)
        self._by_hospital: defaultdict[str, dict[Person, None]] = defaultdict(dict)
        self._censuses: dict[str, Census] = {}
        self.in_two_places: set[Person] = set()
        self._summed: dict[str, Totals] = {}
        self._unsummed: set[str] = set()
        self._totals = Totals()
        self._listed: list[Person] | None = None
        self._trips = Trips()
        self._said: defaultdict[str, list[Entry[Any]]] = defaultdict(list)
        self._ever_aboard: defaultdict[str, set[str]] = defaultdict(set)
        self._touched: set[str] = set()
        """The records that have changed since their people were made."""

    def apply(self, entry: Entry[Fact]) -> Changes:
        """Its parts are each hospital and each trip.

        People may be behind the entries here. Whoever read a part brought them up to date, so every entry since has
        named each part that it moved them to.
        """
        if not isinstance(fact := entry.fact, ABOUT_PEOPLE):
            return NOTHING
        if isinstance(fact, PatientFact):
            self._said[fact.patient].append(entry)
        if isinstance(fact, PatientsMerged | PatientSplit | IncidentsMerged):
            self._touched.update(self.by_record)
            self._spoil(list(self._censuses))
            return None
        self._touched.update(records := self._named_by(fact))
        known = {self.by_record[each] for each in records if each in self.by_record}
        ways = (way for person in known for way in person.ways)
        named = (fact.scope.hospital, getattr(fact, "origin", None), getattr(fact, "trip", None))
        self._spoil([fact.hospital] if isinstance(fact, WalkInsReported) else ())
        return {*named, *(part for way in ways for part in (way.hospital, way.origin, way.trip))}

    def _named_by(self, fact: Fact) -> Collection[str]:
        match fact:
            case PatientFact():
                return [fact.patient]
            case UnitDeparted() | TripCorrected() | UnitRedirected() | UnitArrived():
                self._ever_aboard[fact.trip].update(each.id for each in getattr(fact, "patients", ()))
                return self._ever_aboard[fact.trip]
            case PatientTagged() | WalkInsReported() if fact.patient:
                return [fact.patient.id]
            case DeathRecorded():
                return [each.id for each in self.by_tag.get(tag_key(fact.tag), ())]
        return ()

    def _spoil(self, hospitals: Iterable[str]) -> None:
        for hospital in hospitals:
            self._censuses.pop(hospital, None)
            self._unsummed.add(hospital)

    def refresh(self, history: History) -> None:
        trips = self._trips = history.fold(Trips)
        if not self._touched:
            return
        tags, groups = history.fold(Tags), trips.merges.groups()
        made = {root: groups.get(root, [root]) for root in map(trips.merges.root, self._touched)}
        people_now = [self._person(records, trips, tags) for records in made.values()]
        for stale in {self.by_record[each] for records in made.values() for each in records if each in self.by_record}:
            self._remove(stale)
        for person in filter(None, people_now):
            self._add(person)
        self._touched, self._listed = set(), None

    def _remove(self, person: Person) -> None:
        for record in person.records:
            del self.by_record[record]
        for key in person.tag_keys:
            self.by_tag[key].remove(person)
        for hospital in person.hospitals:
            del self._by_hospital[hospital][person]
        self._spoil(person.hospitals)
        self.in_two_places.discard(person)

    def _add(self, person: Person) -> None:
        self.by_record |= dict.fromkeys(person.records, person)
        for key in person.tag_keys:
            self.by_tag[key] = sorted([*self.by_tag[key], person], key=lambda each: each.place_in_line)
        for hospital in person.hospitals:
            self._by_hospital[hospital][person] = None
        self._spoil(person.hospitals)
        if person.is_also_dead or person.is_counted_twice:
            self.in_two_places.add(person)

    def _person(self, records: list[str], trips: Trips, tags: Tags) -> Person | None:
        """None if every entry that held these records was voided or corrected."""
        tagged = [tags.by_record[each] for each in records if each in tags.by_record]
        tagged.sort(key=lambda each: each.entries[-1].seq)
        course = course_of(_retriaged(trips.ways(records), tagged))
        sightings: list[tuple[Entry[Fact], LoggedPatient]] = [(each.first, each.now.patient) for each in tagged]
        sightings += [(way.entry, way.patient) for way in course.ways]
        if not (latest := {patient.id: patient for _, patient in sightings}):
            return None
        worn = dict.fromkeys(tag_key(patient.tag) for _, patient in sightings)
        return Person(
            records={each: latest[each] for each in records if each in latest},
            tagged=tagged,
            course=course,
            deaths=[entry for key in worn for entry in tags.deaths.get(key, ())],
            sightings=sightings,
            said=sorted((entry for each in records for entry in self._said.get(each, ())), key=lambda each: each.order),
        )

    def __iter__(self) -> Iterator[Person]:
        """In the order that they were first recorded."""
        if self._listed is None:
            self._listed = sorted(set(self.by_record.values()), key=lambda person: person.place_in_line)
        return iter(self._listed)

    def at(self, hospital: str) -> list[Person]:
        """Those whom it has had, or is about to."""
        return sorted(self._by_hospital.get(hospital, ()), key=lambda person: person.place_in_line)

    def census(self, hospital: str) -> Census:
        if hospital not in self._censuses:
            self._censuses[hospital] = Census(hospital, [each.course for each in self.at(hospital)], self._trips)
        return self._censuses[hospital]

    def totals(self) -> Totals:
        """Over all the hospitals. Only those whose census has changed are added in again."""
        while self._unsummed:
            hospital = self._unsummed.pop()
            before, self._summed[hospital] = self._summed.get(hospital, Totals()), self.census(hospital).totals
            self._totals = Totals(
                *(a - b + c for a, b, c in zip(self._totals, before, self._summed[hospital], strict=True))
            )
        return self._totals

    def waiting(self, tag: str | None) -> LoggedPatient | None:
        """Whoever was given this tag and is still at the scene."""
        wearing = self.by_tag.get(tag_key(tag), ())
        return next((each.as_logged() for each in wearing if not each.ways), None)

    def record(self, given: str) -> LoggedPatient:
        """By its id, or by its alias however that was typed."""
        if given in self.by_record:
            return self.by_record[given].records[given]
        key = tag_key(given)
        found = [each for person in self for each in person.records.values() if tag_key(alias_of(each)) == key]
        if not found:  # what was given is not repeated, since somebody may have typed a name
            raise NotFound("There is no patient with that id or alias in this incident.")
        if len(found) > 1:
            raise Refused("Two patients have that alias, since two incidents were merged. Choose one from the list.")
        return found[0]

    def find(self, given: str) -> Person:
        return self.by_record[self.record(given).id]


def _retriaged(ways: Sequence[Way], tagged: Sequence[Tagged]) -> list[Way]:
    """What is entered on a tag after somebody has left goes for the way that they were then on."""
    ways = list(ways)
    for entry in sorted((entry for each in tagged for entry in each.entries), key=lambda each: each.seq):
        then = max((way.entry.seq for way in ways if way.origin and way.entry.seq < entry.seq), default=None)
        for n, way in enumerate(ways):
            is_current = way.entry.seq == then if then else not way.origin
            if is_current and way.described.seq < entry.seq and way.entry.order < entry.order:
                ways[n] = replace(way, patient=_as_tagged(way.patient, entry.fact.patient))
    return ways


def _as_tagged(aboard: LoggedPatient, tagged: LoggedPatient) -> LoggedPatient:
    if tagged.id == aboard.id:
        return tagged.model_copy(update={"private": aboard.private | tagged.private})
    return aboard.model_copy(update={"category": tagged.category})


def people(history: History, part: str | None = None) -> Everyone:
    """Everyone who has a record in an incident. `part` is the one hospital or trip that the caller will look at."""
    everyone = history.fold(Everyone, part)
    untracked(lambda: everyone.refresh(history))
    return everyone


def last_purge(history: History) -> Entry[IdentitiesPurged] | None:
    """This region's own. A neighbor purges only what it holds."""
    return next((entry for entry in reversed(history.all(IdentitiesPurged)) if not entry.neighbor), None)
