"""What a hospital records: that it knows, that a unit has come, who else has come, and its own count."""

from cmed_model.situation import Decision
from cmed_model.tags import Tags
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
from cmed_transport.patients import amended, logged


def acknowledge(command: AcknowledgeInbound, decision: Decision) -> InboundAcknowledged | Event:
    trip, hospital = decision.fold(Trips).trip(command.trip), decision.directory.hospital(command.hospital)
    diverted = hospital.id != trip.hospital
    if diverted and hospital.id not in trip.diverted_from:
        there = decision.directory.name(trip.hospital)
        raise Refused(f"{trip.load.unit} is going to {there}. If it has come to {hospital.name}, record its arrival.")
    if standing := trip.diverted_from[hospital.id] if diverted else trip.acknowledgement:
        return standing.event
    return InboundAcknowledged(
        incident=decision.incident.id,
        **trip.named(),
        hospital=hospital.id,
        diverted=diverted,
    )


def arrive(command: RecordArrival, decision: Decision) -> UnitArrived | Event:
    trip, hospital = decision.fold(Trips).trip(command.trip), decision.directory.hospital(command.hospital)
    if trip.arrival and trip.hospital == hospital.id:
        return trip.arrival.event
    return UnitArrived(
        incident=decision.incident.id,
        **trip.named(),
        hospital=hospital.id,
        previous=None if trip.hospital == hospital.id else trip.hospital,
    )


def walk_ins(command: ReportWalkIns, decision: Decision) -> WalkInsReported:
    hospital = decision.directory.hospital(command.hospital)
    return WalkInsReported(incident=decision.incident.id, hospital=hospital.id, counts=command.counts)


def walk_in(command: RegisterWalkIn, decision: Decision) -> WalkInsReported:
    """One who was tagged at the scene and left by their own means keeps that record."""
    hospital = decision.directory.hospital(command.hospital)
    tagged = decision.fold(Tags).waiting(command.tag, decision.fold(Trips))
    patient = amended(tagged, command, decision) if tagged else logged(command, decision.new_id("patient"), decision)
    if command.description:
        described = decision.keep_private(patient.id, {"description": command.description})
        patient = patient.model_copy(update={"private": patient.private | described})
    counts = Counts.of([] if command.already_counted else [patient.category])
    return WalkInsReported(incident=decision.incident.id, hospital=hospital.id, counts=counts, patient=patient)


def totals(command: ReportTotals, decision: Decision) -> TotalsReported:
    hospital = decision.directory.hospital(command.hospital)
    return TotalsReported(incident=decision.incident.id, hospital=hospital.id, counts=command.counts)
