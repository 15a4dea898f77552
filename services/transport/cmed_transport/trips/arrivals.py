"""What a hospital records: that it knows, that a unit has come, who else has come, and its own count."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_model.ledger import Ledger
from cmed_model.people import people
from cmed_model.trips import Trips
from cmed_schemas.features.trips.commands import (
    AcknowledgeInbound,
    RecordArrival,
    RegisterWalkIn,
    ReportTotals,
    ReportWalkIns,
)
from cmed_schemas.features.trips.events import InboundAcknowledged, TotalsReported, UnitArrived, WalkInsReported
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused
from cmed_schemas.triage import Counts
from cmed_transport.patients.logged import amended, logged
from cmed_transport.trips.doubts import about_the_time


@decides
def acknowledge(command: AcknowledgeInbound, context: CommandContext) -> InboundAcknowledged | Event:
    ledger, hospital = Ledger(context), context.directory.hospital(command.hospital)
    if command.trip not in ledger.trips.by_id and (heard := _of_a_withdrawal(command.trip, hospital.id, context)):
        return heard
    trip = ledger.trips.trip(command.trip)
    load, diverted = ledger.load(trip), hospital.id != trip.hospital
    if diverted and hospital.id not in trip.diverted_from:
        there = context.directory.name(trip.hospital)
        raise Refused(f"{trip.load.unit} is going to {there}. If it has come to {hospital.name}, record its arrival.")
    if standing := trip.diverted_from[hospital.id] if diverted else not load.has_changed and trip.acknowledgment:
        return standing.event
    return InboundAcknowledged(
        incident=context.incident.id, **load.named(), hospital=hospital.id, diverted=diverted, needs=load.needs
    )


def _of_a_withdrawal(trip: str, hospital: str, context: CommandContext) -> InboundAcknowledged | Event | None:
    if (void := context.fold(Trips).withdrawn.get(trip)) and void.fact.hospital == hospital:
        return InboundAcknowledged(
            incident=context.incident.id,
            trip=trip,
            unit=void.fact.unit or "",
            counts=Counts(),
            hospital=hospital,
            diverted=True,
        )
    said = (each for each in reversed(context.all(InboundAcknowledged)) if each.fact.diverted)
    return next((each.event for each in said if (each.fact.trip, each.fact.hospital) == (trip, hospital)), None)


@decides
def arrive(command: RecordArrival, context: CommandContext) -> UnitArrived | Event:
    trip, hospital = context.fold(Trips).trip(command.trip), context.directory.hospital(command.hospital)
    if trip.arrival and trip.hospital == hospital.id:
        return trip.arrival.event
    if trip.arrival:
        context.doubt(f"{context.directory.name(trip.hospital)} has recorded that {trip.load.unit} arrived there.")
    context.doubt(*about_the_time(context, trip.departure))
    return UnitArrived(
        incident=context.incident.id,
        **Ledger(context).load(trip).named(),
        hospital=hospital.id,
        previous=None if trip.hospital == hospital.id else trip.hospital,
    )


@decides
def walk_ins(command: ReportWalkIns, context: CommandContext) -> WalkInsReported:
    hospital = context.directory.hospital(command.hospital)
    context.doubt(*about_the_time(context))
    return WalkInsReported(incident=context.incident.id, hospital=hospital.id, counts=command.counts)


@decides
def walk_in(command: RegisterWalkIn, context: CommandContext) -> WalkInsReported:
    """One who was tagged at the scene and left by their own means keeps that record."""
    hospital = context.directory.hospital(command.hospital)
    tagged = people(context.history).waiting(command.tag)
    patient = amended(tagged, command, context) if tagged else logged(command, context.new_id("patient"), context)
    if command.description:
        described = context.keep_private(patient.id, {"description": command.description})
        patient = patient.model_copy(update={"private": patient.private | described})
    context.doubt(*about_the_time(context))
    counts = Counts.of([] if command.already_counted else [patient.category])
    return WalkInsReported(incident=context.incident.id, hospital=hospital.id, counts=counts, patient=patient)


@decides
def totals(command: ReportTotals, context: CommandContext) -> TotalsReported:
    hospital = context.directory.hospital(command.hospital)
    return TotalsReported(incident=context.incident.id, hospital=hospital.id, counts=command.counts)
