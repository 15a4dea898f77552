"""What a hospital records: that it knows, that a unit has come, who else has come, and its own count."""

from cmed_core.service import decides
from cmed_model.ledger import Ledger
from cmed_model.people import people
from cmed_model.situation import Decision
from cmed_model.trips import Trips
from cmed_schemas.messages import Event
from cmed_schemas.people import RegisterWalkIn
from cmed_schemas.problems import Refused
from cmed_schemas.triage import Counts
from cmed_schemas.trips import (
    AcknowledgeInbound,
    InboundAcknowledged,
    RecordArrival,
    ReportTotals,
    ReportWalkIns,
    TotalsReported,
    UnitArrived,
    WalkInsReported,
)
from cmed_transport.doubts import about_the_time
from cmed_transport.patients import amended, logged


@decides
def acknowledge(command: AcknowledgeInbound, decision: Decision) -> InboundAcknowledged | Event:
    ledger, hospital = Ledger(decision), decision.directory.hospital(command.hospital)
    if command.trip not in ledger.trips.by_id and (heard := _of_a_withdrawal(command.trip, hospital.id, decision)):
        return heard
    trip = ledger.trips.trip(command.trip)
    load, diverted = ledger.load(trip), hospital.id != trip.hospital
    if diverted and hospital.id not in trip.diverted_from:
        there = decision.directory.name(trip.hospital)
        raise Refused(f"{trip.load.unit} is going to {there}. If it has come to {hospital.name}, record its arrival.")
    if standing := trip.diverted_from[hospital.id] if diverted else not load.has_changed and trip.acknowledgement:
        return standing.event
    return InboundAcknowledged(
        incident=decision.incident.id, **load.named(), hospital=hospital.id, diverted=diverted, needs=load.needs
    )


def _of_a_withdrawal(trip: str, hospital: str, decision: Decision) -> InboundAcknowledged | Event | None:
    if (void := decision.fold(Trips).withdrawn.get(trip)) and void.fact.hospital == hospital:
        return InboundAcknowledged(
            incident=decision.incident.id,
            trip=trip,
            unit=void.fact.unit or "",
            counts=Counts(),
            hospital=hospital,
            diverted=True,
        )
    said = (each for each in reversed(decision.all(InboundAcknowledged)) if each.fact.diverted)
    return next((each.event for each in said if (each.fact.trip, each.fact.hospital) == (trip, hospital)), None)


@decides
def arrive(command: RecordArrival, decision: Decision) -> UnitArrived | Event:
    trip, hospital = decision.fold(Trips).trip(command.trip), decision.directory.hospital(command.hospital)
    if trip.arrival and trip.hospital == hospital.id:
        return trip.arrival.event
    if trip.arrival:
        decision.doubt(f"{decision.directory.name(trip.hospital)} has recorded that {trip.load.unit} arrived there.")
    decision.doubt(*about_the_time(decision, trip.departure))
    return UnitArrived(
        incident=decision.incident.id,
        **Ledger(decision).load(trip).named(),
        hospital=hospital.id,
        previous=None if trip.hospital == hospital.id else trip.hospital,
    )


@decides
def walk_ins(command: ReportWalkIns, decision: Decision) -> WalkInsReported:
    hospital = decision.directory.hospital(command.hospital)
    decision.doubt(*about_the_time(decision))
    return WalkInsReported(incident=decision.incident.id, hospital=hospital.id, counts=command.counts)


@decides
def walk_in(command: RegisterWalkIn, decision: Decision) -> WalkInsReported:
    """One who was tagged at the scene and left by their own means keeps that record."""
    hospital = decision.directory.hospital(command.hospital)
    tagged = people(decision.history).waiting(command.tag)
    patient = amended(tagged, command, decision) if tagged else logged(command, decision.new_id("patient"), decision)
    if command.description:
        described = decision.keep_private(patient.id, {"description": command.description})
        patient = patient.model_copy(update={"private": patient.private | described})
    decision.doubt(*about_the_time(decision))
    counts = Counts.of([] if command.already_counted else [patient.category])
    return WalkInsReported(incident=decision.incident.id, hospital=hospital.id, counts=counts, patient=patient)


@decides
def totals(command: ReportTotals, decision: Decision) -> TotalsReported:
    hospital = decision.directory.hospital(command.hospital)
    return TotalsReported(incident=decision.incident.id, hospital=hospital.id, counts=command.counts)
