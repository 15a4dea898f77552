"""Patients before they leave: triage teams' counts, and tags."""

from collections.abc import Mapping
from itertools import groupby

from cmed_core.service import answers, answers_with_private, decides
from cmed_model.people import people
from cmed_model.person import Person
from cmed_model.situation import Decision, Situation
from cmed_model.trips import Trips, tag_key
from cmed_schemas.field import (
    ListTagged,
    PatientTagged,
    ReportTriage,
    ShowTriage,
    Stage,
    TaggedRow,
    TaggedView,
    TagPatient,
    TeamReported,
    TeamRow,
    TriageView,
)
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.problems import Invalid
from cmed_schemas.triage import Category, Tally
from cmed_transport.patients import amended, as_now_known, logged, shown

_URGENCY = list(Category)


@decides
def report_triage(command: ReportTriage, decision: Decision) -> TeamReported:
    return TeamReported(incident=decision.in_charge().id, team=command.team, counts=command.counts, note=command.note)


@answers
def triage(_query: ShowTriage, situation: Situation) -> TriageView:
    rows = tuple(
        TeamRow(team=entry.fact.team, counts=entry.fact.counts, note=entry.fact.note, at=entry.event.at)
        for entry in situation.incident.teams.values()
    )
    return TriageView(items=rows, total=Tally.sum(row.counts for row in rows), offers=situation.offers(ReportTriage))


@decides
def tag(command: TagPatient, decision: Decision) -> PatientTagged:
    if not tag_key(command.tag):
        raise Invalid.field("tag", "should hold a letter or a digit.")
    wearing = people(decision.history).by_tag.get(tag_key(command.tag), ())
    if (person := max(wearing, key=lambda each: bool(each.tagged), default=None)) is None:
        patient = logged(command, decision.new_id("patient"), decision)
        stage = command.stage or Stage.TRIAGE
        return PatientTagged(incident=decision.incident.id, patient=patient, stage=stage, priority=command.priority)
    before = person.tagged[-1].now if person.tagged else None
    had = person.category if person.ways or not before else before.patient.category
    was = None if had is command.category else had
    trip = decision.fold(Trips).by_id.get(person.last_way.trip or "") if was and person.last_way else None
    if was and person.hospital and not person.tagged:
        there = decision.directory.name(person.hospital)
        decision.doubt(f"Tag {command.tag} has left for {there} as {was}. This makes that patient {command.category}.")
    return PatientTagged(
        incident=decision.incident.id,
        patient=amended(person.as_logged(), command, decision),
        stage=command.stage or (before.stage if before else Stage.TRIAGE),
        priority=command.priority or (before.priority if before and not was else None),
        was=was,
        trip=trip and trip.id,
        unit=trip and trip.load.unit,
        hospital=person.hospital if was else None,
    )


def _sees_the_scene(situation: Situation) -> bool:
    return situation.account.sees_names_at("")


def tagged_references(_query: ListTagged, situation: Situation) -> list[str]:
    known = people(situation.history) if _sees_the_scene(situation) else ()
    return [reference for each in known if each.tagged for reference in _as_tagged(each).private.values()]


def _as_tagged(person: Person) -> LoggedPatient:
    return as_now_known(person, person.tagged[-1].now.patient).model_copy(update={"category": person.category})


@answers_with_private(tagged_references)
def tagged(_query: ListTagged, situation: Situation, private: Mapping[str, str]) -> TaggedView:
    trips = situation.fold(Trips)

    def row(person: Person) -> TaggedRow:
        entries = sorted((entry for each in person.tagged for entry in each.entries), key=lambda entry: entry.seq)
        trip = trips.by_id.get(next((way.trip for way in person.ways if way.trip), ""))
        had = (*(entry.fact.patient.category for entry in entries), person.category)
        return TaggedRow(
            patient=shown(_as_tagged(person), private),
            stage=entries[-1].fact.stage,
            priority=entries[-1].fact.priority,
            categories=tuple(category for category, _ in groupby(had)),
            tagged_at=entries[0].event.at,
            trip=trip.id if trip else None,
            unit=trip.load.unit if trip else None,
            hospital=person.hospital,
            left_at=trip.departure.event.at if trip else None,
            hospital_name=person.hospital and situation.directory.name(person.hospital),
            entry=entries[-1].event.id,
        )

    rows = [row(person) for person in people(situation.history) if person.tagged]
    rows.sort(
        key=lambda each: (
            bool(each.hospital),
            _URGENCY.index(each.patient.category),
            not each.priority,
            each.priority or 0,
        )
    )
    here = Tally.of(each.patient.category for each in rows if not each.hospital)
    return TaggedView(items=tuple(rows), on_scene=here, offers=situation.offers(TagPatient))
