"""Patients before they leave: triage teams' counts, tags, and the dead."""

from collections.abc import Mapping

from cmed_model.situation import Decision, Situation
from cmed_model.tags import Tagged, Tags
from cmed_model.trips import Trips, tag_key
from cmed_schemas.field import (
    DeathRecorded,
    DeathRow,
    DeathsView,
    ListDeaths,
    ListTagged,
    PatientTagged,
    RecordDeath,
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
from cmed_schemas.patients import Sex
from cmed_schemas.problems import Invalid
from cmed_schemas.triage import Category, Tally
from cmed_transport.patients import amended, logged, shown

_URGENCY = list(Category)


def report_triage(command: ReportTriage, decision: Decision) -> TeamReported:
    return TeamReported(incident=decision.in_charge().id, team=command.team, counts=command.counts, note=command.note)


def triage(_query: ShowTriage, situation: Situation) -> TriageView:
    rows = tuple(
        TeamRow(team=entry.fact.team, counts=entry.fact.counts, note=entry.fact.note, at=entry.event.at)
        for entry in situation.incident.teams.values()
    )
    return TriageView(items=rows, total=Tally.sum(row.counts for row in rows), offers=situation.offers(ReportTriage))


def tag(command: TagPatient, decision: Decision) -> PatientTagged:
    if not tag_key(command.tag):
        raise Invalid.field("tag", "should hold a letter or a digit.")
    incident, known = decision.incident.id, decision.fold(Tags).by_tag.get(tag_key(command.tag))
    if known is None:
        patient = logged(command, decision.new_id("patient"), decision)
        return PatientTagged(
            incident=incident, patient=patient, stage=command.stage or Stage.TRIAGE, priority=command.priority
        )
    before = known.now
    was = None if before.patient.category is command.category else before.patient.category
    return PatientTagged(
        incident=incident,
        patient=amended(before.patient, command, decision),
        stage=command.stage or before.stage,
        priority=command.priority or (None if was else before.priority),
        was=was,
    )


def _sees_the_scene(situation: Situation) -> bool:
    return situation.account.sees_names_at("")


def tagged_references(_query: ListTagged, situation: Situation) -> list[str]:
    known = situation.fold(Tags).by_tag.values() if _sees_the_scene(situation) else ()
    return [reference for each in known for reference in each.now.patient.private.values()]


def tagged(_query: ListTagged, situation: Situation, private: Mapping[str, str]) -> TaggedView:
    trips = situation.fold(Trips)

    def row(key: str, known: Tagged) -> TaggedRow:
        trip = next(iter(trips.by_tag.get(key, {}).values()), None)
        walked = trips.registered.get(known.now.patient.id)
        return TaggedRow(
            patient=shown(known.now.patient, private),
            stage=known.now.stage,
            priority=known.now.priority,
            categories=tuple(known.categories),
            tagged_at=known.first.event.at,
            trip=trip.id if trip else None,
            unit=trip.load.unit if trip else None,
            hospital=trip.hospital if trip else walked.hospital if walked else None,
            left_at=trip.departure.event.at if trip else None,
        )

    rows = [row(key, known) for key, known in situation.fold(Tags).by_tag.items()]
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


def record_death(command: RecordDeath, decision: Decision) -> DeathRecorded:
    # A voided number is not used again: it may already be on a marker.
    number = sum(isinstance(entry.fact, DeathRecorded) for entry in decision.history.entries) + 1
    return DeathRecorded(
        **command.model_dump(include={"place", "position", "tag", "agency"}),
        incident=decision.incident.id,
        number=number,
        sex=command.sex or Sex.UNKNOWN,
        private=decision.keep_private(f"death{number}", command.model_dump(include={"description", "condition"})),
    )


def death_references(_query: ListDeaths, situation: Situation) -> list[str]:
    deaths = situation.all(DeathRecorded) if _sees_the_scene(situation) else ()
    return [reference for entry in deaths for reference in entry.fact.private.values()]


def deaths(_query: ListDeaths, situation: Situation, private: Mapping[str, str]) -> DeathsView:
    rows = (
        DeathRow(
            **entry.fact.model_dump(exclude={"incident", "private"}),
            entry=entry.event.id,
            description=private.get(entry.fact.private.get("description", "")),
            condition=private.get(entry.fact.private.get("condition", "")),
            at=entry.event.at,
            by=entry.event.actor,
        )
        for entry in situation.all(DeathRecorded)
    )
    return DeathsView(items=tuple(rows), offers=situation.offers(RecordDeath))
