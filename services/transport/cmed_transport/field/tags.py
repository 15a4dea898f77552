"""Patients before they leave: triage teams' counts, and tags."""

from collections.abc import Mapping
from itertools import groupby

from cmed_core.service import answers, answers_with_private, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.people import people
from cmed_model.person import Person
from cmed_model.trips import Trips, tag_key
from cmed_schemas.features.field import (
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
from cmed_transport.patients.logged import amended, as_now_known, logged, shown

_URGENCY = list(Category)


@decides
def report_triage(command: ReportTriage, context: CommandContext) -> TeamReported:
    return TeamReported(incident=context.in_charge().id, team=command.team, counts=command.counts, note=command.note)


@answers
def triage(_query: ShowTriage, context: QueryContext) -> TriageView:
    rows = tuple(
        TeamRow(team=entry.fact.team, counts=entry.fact.counts, note=entry.fact.note, at=entry.event.at)
        for entry in context.incident.teams.values()
    )
    return TriageView(items=rows, total=Tally.sum(row.counts for row in rows), offers=context.offers(ReportTriage))


@decides
def tag(command: TagPatient, context: CommandContext) -> PatientTagged:
    if not tag_key(command.tag):
        raise Invalid.field("tag", "should hold a letter or a digit.")
    wearing = people(context.history).by_tag.get(tag_key(command.tag), ())
    if (person := max(wearing, key=lambda each: bool(each.tagged), default=None)) is None:
        patient = logged(command, context.new_id("patient"), context)
        stage = command.stage or Stage.TRIAGE
        return PatientTagged(incident=context.incident.id, patient=patient, stage=stage, priority=command.priority)
    before = person.tagged[-1].now if person.tagged else None
    had = person.category if person.ways or not before else before.patient.category
    was = None if had is command.category else had
    trip = context.fold(Trips).by_id.get(person.last_way.trip or "") if was and person.last_way else None
    if was and person.hospital and not person.tagged:
        there = context.directory.name(person.hospital)
        context.doubt(f"Tag {command.tag} has left for {there} as {was}. This makes that patient {command.category}.")
    return PatientTagged(
        incident=context.incident.id,
        patient=amended(person.as_logged(), command, context),
        stage=command.stage or (before.stage if before else Stage.TRIAGE),
        priority=command.priority or (before.priority if before and not was else None),
        was=was,
        trip=trip and trip.id,
        unit=trip and trip.load.unit,
        hospital=person.hospital if was else None,
    )


def _sees_the_scene(context: QueryContext) -> bool:
    return context.account.sees_names_at("")


def tagged_references(_query: ListTagged, context: QueryContext) -> list[str]:
    known = people(context.history) if _sees_the_scene(context) else ()
    return [reference for each in known if each.tagged for reference in _as_tagged(each).private.values()]


def _as_tagged(person: Person) -> LoggedPatient:
    return as_now_known(person, person.tagged[-1].now.patient).model_copy(update={"category": person.category})


@answers_with_private(tagged_references)
def tagged(_query: ListTagged, context: QueryContext, private: Mapping[str, str]) -> TaggedView:
    trips = context.fold(Trips)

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
            hospital_name=person.hospital and context.directory.name(person.hospital),
            entry=entries[-1].event.id,
        )

    rows = [row(person) for person in people(context.history) if person.tagged]
    rows.sort(
        key=lambda each: (
            bool(each.hospital),
            _URGENCY.index(each.patient.category),
            not each.priority,
            each.priority or 0,
        )
    )
    here = Tally.of(each.patient.category for each in rows if not each.hospital)
    return TaggedView(items=tuple(rows), on_scene=here, offers=context.offers(TagPatient))
