"""A base hospital's three steps."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from math import inf

from cmed_capability.capacity.reports import report
from cmed_core.service import answers, decides
from cmed_model.beds import in_beds
from cmed_model.closures import closure_of
from cmed_model.context import CommandContext, QueryContext
from cmed_model.counts import has_enough, polled_room
from cmed_model.history import Entry
from cmed_model.journeys import minutes_to
from cmed_model.ledger import Ledger
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.base_hospital import (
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
from cmed_schemas.features.capacity import CapacityReported, ReportCapacity
from cmed_schemas.features.incidents.declaring import CloseIncident
from cmed_schemas.messages import Event
from cmed_schemas.problems import Forbidden, Refused
from cmed_schemas.triage import NOBODY, Counts, Tally
from cmed_schemas.words import listed


@decides
def activate(command: ActivateBase, context: CommandContext) -> BaseActivated:
    context.in_charge()
    incident, hospital = context.open_incident(), context.directory.own_hospital(command.hospital)
    if not hospital.base:
        bases = listed((each.name for each in context.directory.hospitals.values() if each.base), "or")
        raise Refused(
            f"{hospital.name} is not a base hospital. " + (f"Call {bases}." if bases else "This region has none.")
        )
    if context.account.incident:
        raise Forbidden("A link cannot make a hospital the coordinator. Sign in, or ask the base hospital's nurse.")
    if incident.base not in {None, hospital.id} and context.account.hospital == hospital.id:
        raise Refused(
            f"{context.directory.name(incident.base or '')} is coordinating. Ask its nurse to hand over to you."
        )
    return BaseActivated(
        incident=incident.id, base=hospital.id, immediate=command.immediate, call_back_minutes=command.call_back_minutes
    )


@decides
def decline(command: DeclinePatients, context: CommandContext) -> CapacityReported:
    zero = ReportCapacity(incident=command.incident, hospital=command.hospital, counts=Counts(), note=command.reason)
    return report(zero, context, declined=True)


@decides
def plan(command: PlanTransport, context: CommandContext) -> TransportPlanned:
    if not context.last(BaseActivated):
        raise Refused("No base hospital has taken the first call. Do step 1, activate-base, first.")
    given = {context.directory.hospital(hospital).id: counts for hospital, counts in command.counts.items()}
    ledger, before = Ledger(context), context.last(TransportPlanned)
    polled = [each.id for each in context.hospitals() if ledger.report(each.id)]
    everyone = context.members([*polled, *given, *(before.fact.counts if before else ())])
    if not everyone:
        raise Refused("No hospital has been polled. Enter what each can take first, nearest first.")
    counts = {hospital: given.get(hospital, Counts()) for hospital in everyone}
    warnings = context.doubt(*_beyond_reason(counts, context))
    return TransportPlanned(incident=context.open_incident().id, counts=counts, note=command.note, warnings=warnings)


def _beyond_reason(counts: Mapping[str, Counts], context: CommandContext) -> Iterator[str]:
    ledger, size_up, planned = Ledger(context), context.incident.size_up, Tally.sum(counts.values())
    if (known := max(size_up.patients or 0, (size_up.triage or NOBODY).total)) and planned.total > known:
        yield f"The plan is for {planned.total} patients, and the scene has {known}."
    for hospital in context.directory.in_order(each for each, share in counts.items() if share.total):
        share, room = counts[hospital.id], ledger.room(hospital)
        if closure_of(context, hospital.id):
            yield f"{hospital.name} is closed, and gets {share.in_words()}."
        elif room and (in_beds(share, room) - room).floored().total:
            yield f"{hospital.name} has room for {room.in_words('nobody')}, and gets {share.in_words()}."


def _plan(context: CommandContext) -> dict[str, Counts]:
    if (planned := context.last(TransportPlanned)) is None:
        raise Refused("There is no transport plan yet. Do step 2, plan-transport, first.")
    return planned.fact.counts


def _told(context: QueryContext) -> dict[str, Entry[CountRelayed]]:
    """Those that know their count. A new plan that changes it must be told again."""
    planned = context.last(TransportPlanned)
    last = {entry.fact.hospital: entry for entry in context.all(CountRelayed)}
    return {
        each: entry for each, entry in last.items() if planned and planned.fact.counts.get(each) == entry.fact.counts
    }


@decides
def confirm(command: ConfirmCount, context: CommandContext) -> CountRelayed | Event:
    counts, hospital = _plan(context), context.directory.hospital(command.hospital)
    if hospital.id not in counts:
        raise Refused(
            f"{hospital.name} was not polled, so it has no count. Add it to the plan if it should get patients."
        )
    if standing := _told(context).get(hospital.id):
        return standing.event
    return CountRelayed(incident=context.incident.id, hospital=hospital.id, counts=counts[hospital.id])


@decides
def review(command: ReviewTransports, context: CommandContext) -> TransportsReviewed:
    told = _told(context)
    if (untold := [context.directory.name(each) for each in _plan(context) if each not in told]) and not command.reason:
        raise Refused(
            f"Tell {listed(untold)} its count first, even if that is zero; or give a reason.", needs_reason=True
        )
    return TransportsReviewed(
        incident=context.incident.id,
        nurse=command.nurse,
        physician=command.physician,
        counts=Counts.capped(Ledger(context).sent),
        reason=command.reason,
    )


@answers
def view(_query: ShowBase, context: QueryContext) -> BaseView:
    if (activation := context.last(BaseActivated)) is None:
        return BaseView(offers=context.offers(ActivateBase))
    planned, reviewed = context.last(TransportPlanned), context.last(TransportsReviewed)
    rows = sorted(_rows(context), key=lambda row: inf if row.travel_minutes is None else row.travel_minutes)
    untold = any(row.planned is not None and not row.told_at for row in rows)
    enough, call_back = has_enough(context), context.after(activation, activation.fact.call_back_minutes * 60)
    step = (
        4
        if reviewed
        else 3
        if planned and not untold
        else 2
        if planned or enough or context.has_passed(call_back)
        else 1
    )
    return BaseView(
        items=tuple(rows),
        base=activation.fact.base,
        step=step,
        call_back_at=call_back,
        patients=context.incident.size_up.patients,
        immediate=activation.fact.immediate,
        room=polled_room(context),
        enough=enough,
        nurse=reviewed and reviewed.fact.nurse,
        physician=reviewed and reviewed.fact.physician,
        attention=tuple(_attention(rows, step, call_back, context)) if context.incident.is_running else (),
        offers=context.offers(
            CloseIncident if reviewed else None,
            ConfirmCount if untold else None,
            ReviewTransports if planned and not reviewed else None,
            *(() if reviewed else (ReportCapacity, DeclinePatients, PlanTransport)),
        ),
    )


def _rows(context: QueryContext) -> Iterator[PollRow]:
    ledger, told = Ledger(context), _told(context)
    planned = context.last(TransportPlanned)
    counts, scene = planned.fact.counts if planned else {}, context.incident.size_up.location.point
    for hospital in context.hospitals(also=counts):
        said, relayed = ledger.report(hospital.id), told.get(hospital.id)
        yield PollRow(
            hospital=hospital.id,
            name=hospital.name,
            phone=hospital.phone,
            travel_minutes=minutes_to(context, scene, hospital),
            reported=said and said.fact.counts,
            note=said and said.fact.standing_note,
            planned=counts.get(hospital.id),
            told_at=relayed and relayed.event.at,
            sent=ledger.census(hospital.id).sent,
            room=ledger.room(hospital),
            suggested=ledger.suggested(hospital.id),
        )


def _attention(rows: Sequence[PollRow], step: int, call_back: datetime, context: QueryContext) -> Iterator[Attention]:
    if context.last(TransportsReviewed):
        yield Attention.to(CloseIncident, "base-close", "The final review is done. Close the incident.")
    elif context.last(TransportPlanned):
        for row in rows:
            if row.planned is not None and not row.told_at:
                text = f"Tell {row.name} to expect {row.planned.in_words('nobody')}."
                yield Attention.to(ConfirmCount, "base-count", text, Urgency.NOW, hospital=row.hospital)
    else:
        nearest = next((row for row in rows if row.reported is None), None)
        if nearest and not has_enough(context):
            yield Attention.to(
                ReportCapacity, "base-poll", f"Poll {nearest.name} next.", Urgency.NOW, hospital=nearest.hospital
            )
        if step > 1 and context.has_passed(call_back):
            text = "The scene is due to call back. Give it the poll, and enter the transport plan."
            yield Attention.to(PlanTransport, "base-call", text, Urgency.NOW, call_back)
