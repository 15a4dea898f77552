"""Collecting the number of patients who need federal transport, and passing it to the federal coordinator."""

from collections import Counter

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry
from cmed_rollcall.bed_polls import as_read_out
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.bed_polls import beds_in_words
from cmed_schemas.features.federal_transport import (
    FederalTransportForwarded,
    FederalTransportRequested,
    FederalTransportRow,
    FederalTransportView,
    ForwardFederalTransport,
    RequestFederalTransport,
    ShowFederalTransport,
)
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused


@decides
def request(command: RequestFederalTransport, context: CommandContext) -> FederalTransportRequested:
    hospital = context.directory.hospital(command.hospital)
    for category in command.patients:
        context.directory.bed_category(category, "patients")
    return FederalTransportRequested(
        incident=context.open_incident().id,
        hospital=hospital.id,
        patients={category: number for category, number in command.patients.items() if number},
        note=command.note,
    )


def _standing(context: QueryContext) -> dict[str, Entry[FederalTransportRequested]]:
    in_order = sorted(context.all(FederalTransportRequested), key=lambda entry: entry.order)
    return {entry.fact.hospital: entry for entry in in_order}


def _totals(context: QueryContext) -> dict[str, int]:
    return dict(sum((Counter(each.fact.patients) for each in _standing(context).values()), Counter[str]()))


def _passed_on(context: QueryContext) -> Entry[FederalTransportForwarded] | None:
    last = context.last(FederalTransportForwarded)
    return last if last and last.fact.totals == _totals(context) else None


@decides
def forward(command: ForwardFederalTransport, context: CommandContext) -> FederalTransportForwarded | Event:
    totals = as_read_out(_totals(context), command.totals)
    if standing := _passed_on(context):
        return standing.event
    if not (_standing(context) or context.last(FederalTransportForwarded)):
        raise Refused("No hospital has asked for federal transport. Enter its figures first.")
    return FederalTransportForwarded(incident=context.incident.id, totals=totals)


@answers
def view(_query: ShowFederalTransport, context: QueryContext) -> FederalTransportView:
    standing, totals, passed_on = _standing(context), _totals(context), _passed_on(context)
    is_due = not passed_on and bool(totals or context.last(FederalTransportForwarded))
    coordinator = context.region.wording.federal_coordinator
    text = f"Tell {coordinator} how many patients need federal transport: {beds_in_words(totals)}."
    known = context.region.bed_categories
    return FederalTransportView(
        items=tuple(
            FederalTransportRow(
                hospital=hospital.id,
                name=hospital.name,
                patients=(entry := standing[hospital.id]).fact.patients,
                note=entry.fact.note,
                reported_at=entry.event.at,
            )
            for hospital in context.directory.in_order(standing)
        ),
        categories=tuple(each for each in known if each.federal or each.id in totals) or known,
        totals=totals,
        forwarded_at=passed_on and passed_on.event.at,
        attention=(Attention.to(ForwardFederalTransport, "federal", text, Urgency.NOW),)
        if is_due and context.incident.is_running
        else (),
        offers=context.offers(ForwardFederalTransport if is_due else None, RequestFederalTransport),
    )
