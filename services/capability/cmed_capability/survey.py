"""Reads a running incident into what the ranking is told."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from cmed_capability.candidates import Candidate, Scene
from cmed_capability.suitability import Case
from cmed_model.beds import NOBODY, Ledger
from cmed_model.closures import closure_of
from cmed_model.journeys import minutes_to
from cmed_model.scenes import scenes, still_waiting
from cmed_model.situation import Situation
from cmed_model.staging import Staging
from cmed_model.trips import Trips
from cmed_schemas.advice import Exclusion
from cmed_schemas.base import Point
from cmed_schemas.patients import Casualty
from cmed_schemas.region import Hospital, Participant
from cmed_schemas.triage import Capability, Tally

# The mix that is assumed of those whom the scene has not yet triaged. The rest are green.
USUAL_RED, USUAL_YELLOW = 0.2, 0.3


def destinations(load: Sequence[Casualty], situation: Situation) -> tuple[list[Hospital], list[Exclusion]]:
    incident = situation.incident
    needs = {need for patient in load for need in Case.of(patient, incident.size_up.type).needs}
    hospitals, excluded = [], []
    for hospital in situation.hospitals():
        if closure := closure_of(situation, hospital.id):
            reason = f"closed: {closure.reason}"
        elif incident.evacuation and incident.evacuation.origin == hospital.id:
            reason = "being evacuated"
        elif isinstance(hospital, Participant) and not (
            incident.is_stable_evacuation or needs & set(hospital.capabilities)
        ):
            reason = "has no emergency department"
        else:
            hospitals.append(hospital)
            continue
        excluded.append(Exclusion(hospital=hospital.id, name=hospital.name, reason=reason))
    return hospitals, excluded


def minutes_since(moment: datetime, situation: Situation) -> float:
    """By the incident's clock, which a drill may speed up."""
    return max(0, (situation.now - moment) / situation.incident.lasting(60))


def candidates(
    hospitals: Iterable[Hospital], start: Point | None, situation: Situation, *, by_air: bool = False
) -> list[Candidate]:
    incident, ledger = situation.incident, Ledger(situation)
    declared = incident.declaration.event.at

    def candidate(hospital: Hospital) -> Candidate:
        beds = ledger.beds(hospital)
        since = beds.report.event.at if beds.report else declared
        return Candidate(
            hospital,
            minutes_to(situation, start, hospital, by_air=by_air),
            beds.capabilities | {Capability.PEDIATRIC} if _is_for_children(hospital) else beds.capabilities,
            reported=beds.report.fact.counts if beds.report else None,
            age=int(minutes_since(since, situation)),
            most=ledger.most_reported(hospital.id),
            ahead=beds.ahead,
            received=beds.received,
            earlier=ledger.received(hospital.id) - beds.received,
            reported_after=max(0, (since - declared) / incident.lasting(60)),
            mdu=beds.mdu,
            alerted=hospital.id in incident.alerted or not incident.alerted,
        )

    return [candidate(each) for each in hospitals]


def _is_for_children(hospital: Hospital) -> bool:
    """Where the file does list pediatric care, a report may still withdraw it."""
    implied = hospital.children_only or hospital.pediatric_trauma_level is not None
    return implied and Capability.PEDIATRIC not in hospital.capabilities


def _living(counts: Tally) -> Tally:
    return Tally(red=max(0, counts.red), yellow=max(0, counts.yellow), green=max(0, counts.green))


def _walked_in(situation: Situation) -> int:
    trips = situation.fold(Trips)
    return sum(trips.walked_in(hospital).total for hospital in trips.walk_ins)


def untriaged(situation: Situation) -> int:
    """Those in the estimate whom nobody has counted: not triage, a departure, or a hospital that they walked into."""
    size_up = situation.incident.size_up
    if still_waiting(situation, None) is not None:
        return 0
    return max(0, (size_up.patients or 0) - _counted(situation).total - _walked_in(situation))


def _counted(situation: Situation) -> Tally:
    """Triage's counts, or more where more have been sent."""
    triage, sent = situation.incident.size_up.triage or NOBODY, situation.fold(Trips).sent()
    return triage + _living(sent - triage)


def waiting(situation: Situation) -> dict[str | None, Tally]:
    """At each scene. Whoever no scene has accounted for is taken to be at the one that was declared."""
    said = {name: _living(left) for name in scenes(situation) if (left := still_waiting(situation, name)) is not None}
    if None in said:
        return said
    unknown = untriaged(situation)
    red, yellow = round(unknown * USUAL_RED), round(unknown * USUAL_YELLOW)
    expected = _counted(situation) + Tally(red=red, yellow=yellow, green=unknown - red - yellow)
    return {None: _living(expected - situation.fold(Trips).sent() - Tally.sum(said.values())), **said}


def scene_of(situation: Situation) -> Scene:
    size_up = situation.incident.size_up
    return Scene(
        type=size_up.type,
        estimate=max(size_up.patients or 0, (size_up.triage or NOBODY).total),
        waiting=Tally.sum(waiting(situation).values()),
        ambulances=max(size_up.ambulances or 0, situation.fold(Staging).ambulances()) or None,
        walked_in=_walked_in(situation),
    )
