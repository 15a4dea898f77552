"""Collecting the number of patients who need federal transport, and passing it to the federal coordinator."""

from collections import Counter

from cmed_core.service import answers, decides
from cmed_model.history import Entry
from cmed_model.situation import Decision, Situation
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.bed_polls import beds_in_words
from cmed_schemas.federal_transport import (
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
def request(command: RequestFederalTransport, decision: Decision) -> FederalTransportRequested:
    hospital = decision.directory.hospital(command.hospital)
    for category in command.patients:
        decision.directory.bed_category(category, "patients")
    return FederalTransportRequested(
        incident=decision.open_incident().id,
        hospital=hospital.id,
        patients={category: number for category, number in command.patients.items() if number},
        note=command.note,
    )


def _standing(situation: Situation) -> dict[str, Entry[FederalTransportRequested]]:
    in_order = sorted(situation.all(FederalTransportRequested), key=lambda entry: entry.order)
    return {entry.fact.hospital: entry for entry in in_order}


def _totals(situation: Situation) -> dict[str, int]:
    return dict(sum((Counter(each.fact.patients) for each in _standing(situation).values()), Counter[str]()))


def _passed_on(situation: Situation) -> Entry[FederalTransportForwarded] | None:
    last = situation.last(FederalTransportForwarded)
    return last if last and last.fact.totals == _totals(situation) else None


@decides
def forward(_command: ForwardFederalTransport, decision: Decision) -> FederalTransportForwarded | Event:
    if standing := _passed_on(decision):
        return standing.event
    if not (_standing(decision) or decision.last(FederalTransportForwarded)):
        raise Refused("No hospital has asked for federal transport. Enter its figures first.")
    return FederalTransportForwarded(incident=decision.incident.id, totals=_totals(decision))


@answers
def view(_query: ShowFederalTransport, situation: Situation) -> FederalTransportView:
    standing, totals, passed_on = _standing(situation), _totals(situation), _passed_on(situation)
    is_due = not passed_on and bool(totals or situation.last(FederalTransportForwarded))
    coordinator = situation.region.wording.federal_coordinator
    text = f"Tell {coordinator} how many patients need federal transport: {beds_in_words(totals)}."
    known = situation.region.bed_categories
    return FederalTransportView(
        items=tuple(
            FederalTransportRow(
                hospital=hospital.id,
                name=hospital.name,
                patients=(entry := standing[hospital.id]).fact.patients,
                note=entry.fact.note,
                reported_at=entry.event.at,
            )
            for hospital in situation.directory.in_order(standing)
        ),
        categories=tuple(each for each in known if each.federal or each.id in totals) or known,
        totals=totals,
        forwarded_at=passed_on and passed_on.event.at,
        attention=(Attention.to(ForwardFederalTransport, "federal", text, Urgency.NOW),)
        if is_due and situation.incident.is_running
        else (),
        offers=situation.offers(ForwardFederalTransport if is_due else None, RequestFederalTransport),
    )
