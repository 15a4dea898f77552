"""A base hospital's three steps."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from math import inf

from cmed_capability.reports import report
from cmed_core.service import answers, decides
from cmed_model.beds import in_beds
from cmed_model.closures import closure_of
from cmed_model.counts import has_enough, polled_room
from cmed_model.history import Entry
from cmed_model.journeys import minutes_to
from cmed_model.ledger import Ledger
from cmed_model.situation import Decision, Situation
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.base_hospital import (
    ActivateBase,
    BaseActivated,
    BaseView,
    ConfirmCount,
    CountRelayed,
    DeclinePatients,
    PlanTransport,
    PollRow,
    ReviewTransports,
    ShowBase,
    TransportPlanned,
    TransportsReviewed,
)
from cmed_schemas.capacity import CapacityReported, ReportCapacity
from cmed_schemas.incidents import CloseIncident
from cmed_schemas.messages import Event
from cmed_schemas.problems import Forbidden, Refused
from cmed_schemas.triage import NOBODY, Counts, Tally
from cmed_schemas.words import listed


@decides
def activate(command: ActivateBase, decision: Decision) -> BaseActivated:
    decision.in_charge()
    incident, hospital = decision.open_incident(), decision.directory.own_hospital(command.hospital)
    if not hospital.base:
        bases = listed((each.name for each in decision.directory.hospitals.values() if each.base), "or")
        raise Refused(
            f"{hospital.name} is not a base hospital. " + (f"Call {bases}." if bases else "This region has none.")
        )
    if decision.account.incident:
        raise Forbidden("A link cannot make a hospital the coordinator. Sign in, or ask the base hospital's nurse.")
    if incident.base not in {None, hospital.id} and decision.account.hospital == hospital.id:
        raise Refused(
            f"{decision.directory.name(incident.base or '')} is coordinating. Ask its nurse to hand over to you."
        )
    return BaseActivated(
        incident=incident.id, base=hospital.id, immediate=command.immediate, call_back_minutes=command.call_back_minutes
    )


@decides
def decline(command: DeclinePatients, decision: Decision) -> CapacityReported:
    zero = ReportCapacity(incident=command.incident, hospital=command.hospital, counts=Counts(), note=command.reason)
    return report(zero, decision, declined=True)


@decides
def plan(command: PlanTransport, decision: Decision) -> TransportPlanned:
    if not decision.last(BaseActivated):
        raise Refused("No base hospital has taken the first call. Do step 1, activate-base, first.")
    given = {decision.directory.hospital(hospital).id: counts for hospital, counts in command.counts.items()}
    ledger, before = Ledger(decision), decision.last(TransportPlanned)
    polled = [each.id for each in decision.hospitals() if ledger.report(each.id)]
    everyone = decision.members([*polled, *given, *(before.fact.counts if before else ())])
    if not everyone:
        raise Refused("No hospital has been polled. Enter what each can take first, nearest first.")
    counts = {hospital: given.get(hospital, Counts()) for hospital in everyone}
    warnings = decision.doubt(*_beyond_reason(counts, decision))
    return TransportPlanned(incident=decision.open_incident().id, counts=counts, note=command.note, warnings=warnings)


def _beyond_reason(counts: Mapping[str, Counts], decision: Decision) -> Iterator[str]:
    ledger, size_up, planned = Ledger(decision), decision.incident.size_up, Tally.sum(counts.values())
    if (known := max(size_up.patients or 0, (size_up.triage or NOBODY).total)) and planned.total > known:
        yield f"The plan is for {planned.total} patients, and the scene has {known}."
    for hospital in decision.directory.in_order(each for each, share in counts.items() if share.total):
        share, room = counts[hospital.id], ledger.room(hospital)
        if closure_of(decision, hospital.id):
            yield f"{hospital.name} is closed, and gets {share.in_words()}."
        elif room and (in_beds(share, room) - room).floored().total:
            yield f"{hospital.name} has room for {room.in_words('nobody')}, and gets {share.in_words()}."


def _plan(decision: Decision) -> dict[str, Counts]:
    if (planned := decision.last(TransportPlanned)) is None:
        raise Refused("There is no transport plan yet. Do step 2, plan-transport, first.")
    return planned.fact.counts


def _told(situation: Situation) -> dict[str, Entry[CountRelayed]]:
    """Those that know their count. A new plan that changes it must be told again."""
    planned = situation.last(TransportPlanned)
    last = {entry.fact.hospital: entry for entry in situation.all(CountRelayed)}
    return {
        each: entry for each, entry in last.items() if planned and planned.fact.counts.get(each) == entry.fact.counts
    }


@decides
def confirm(command: ConfirmCount, decision: Decision) -> CountRelayed | Event:
    counts, hospital = _plan(decision), decision.directory.hospital(command.hospital)
    if hospital.id not in counts:
        raise Refused(
            f"{hospital.name} was not polled, so it has no count. Add it to the plan if it should get patients."
        )
    if standing := _told(decision).get(hospital.id):
        return standing.event
    return CountRelayed(incident=decision.incident.id, hospital=hospital.id, counts=counts[hospital.id])


@decides
def review(command: ReviewTransports, decision: Decision) -> TransportsReviewed:
    told = _told(decision)
    if (
        untold := [decision.directory.name(each) for each in _plan(decision) if each not in told]
    ) and not command.reason:
        raise Refused(
            f"Tell {listed(untold)} its count first, even if that is zero; or give a reason.", needs_reason=True
        )
    return TransportsReviewed(
        incident=decision.incident.id,
        nurse=command.nurse,
        physician=command.physician,
        counts=Counts.capped(Ledger(decision).sent),
        reason=command.reason,
    )


@answers
def view(_query: ShowBase, situation: Situation) -> BaseView:
    if (activation := situation.last(BaseActivated)) is None:
        return BaseView(offers=situation.offers(ActivateBase))
    planned, reviewed = situation.last(TransportPlanned), situation.last(TransportsReviewed)
    rows = sorted(_rows(situation), key=lambda row: inf if row.travel_minutes is None else row.travel_minutes)
    untold = any(row.planned is not None and not row.told_at for row in rows)
    enough, call_back = has_enough(situation), situation.after(activation, activation.fact.call_back_minutes * 60)
    step = (
        4
        if reviewed
        else 3
        if planned and not untold
        else 2
        if planned or enough or situation.has_passed(call_back)
        else 1
    )
    return BaseView(
        items=tuple(rows),
        base=activation.fact.base,
        step=step,
        call_back_at=call_back,
        patients=situation.incident.size_up.patients,
        immediate=activation.fact.immediate,
        room=polled_room(situation),
        enough=enough,
        nurse=reviewed and reviewed.fact.nurse,
        physician=reviewed and reviewed.fact.physician,
        attention=tuple(_attention(rows, step, call_back, situation)) if situation.incident.is_running else (),
        offers=situation.offers(
            CloseIncident if reviewed else None,
            ConfirmCount if untold else None,
            ReviewTransports if planned and not reviewed else None,
            *(() if reviewed else (ReportCapacity, DeclinePatients, PlanTransport)),
        ),
    )


def _rows(situation: Situation) -> Iterator[PollRow]:
    ledger, told = Ledger(situation), _told(situation)
    planned = situation.last(TransportPlanned)
    counts, scene = planned.fact.counts if planned else {}, situation.incident.size_up.location.point
    for hospital in situation.hospitals(also=counts):
        said, relayed = ledger.report(hospital.id), told.get(hospital.id)
        yield PollRow(
            hospital=hospital.id,
            name=hospital.name,
            phone=hospital.phone,
            travel_minutes=minutes_to(situation, scene, hospital),
            reported=said and said.fact.counts,
            note=said and said.fact.standing_note,
            planned=counts.get(hospital.id),
            told_at=relayed and relayed.event.at,
            sent=ledger.census(hospital.id).sent,
            room=ledger.room(hospital),
            suggested=ledger.suggested(hospital.id),
        )


def _attention(rows: Sequence[PollRow], step: int, call_back: datetime, situation: Situation) -> Iterator[Attention]:
    if situation.last(TransportsReviewed):
        yield Attention.to(CloseIncident, "base-close", "The final review is done. Close the incident.")
    elif situation.last(TransportPlanned):
        for row in rows:
            if row.planned is not None and not row.told_at:
                text = f"Tell {row.name} to expect {row.planned.in_words('nobody')}."
                yield Attention.to(ConfirmCount, "base-count", text, Urgency.NOW, hospital=row.hospital)
    else:
        nearest = next((row for row in rows if row.reported is None), None)
        if nearest and not has_enough(situation):
            yield Attention.to(
                ReportCapacity, "base-poll", f"Poll {nearest.name} next.", Urgency.NOW, hospital=nearest.hospital
            )
        if step > 1 and situation.has_passed(call_back):
            text = "The scene is due to call back. Give it the poll, and enter the transport plan."
            yield Attention.to(PlanTransport, "base-call", text, Urgency.NOW, call_back)
