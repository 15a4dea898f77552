"""What the scene records: a departure, a redirect, a correction."""

from collections.abc import Iterator, Sequence

from cmed_model.beds import Ledger
from cmed_model.closures import closure_of
from cmed_model.journeys import minutes_to, starting_point
from cmed_model.people import people
from cmed_model.scenes import scene_named
from cmed_model.situation import Decision
from cmed_model.staging import Staging
from cmed_model.tags import Tags
from cmed_model.travel import travel_minutes
from cmed_model.trips import Trip, Trips, tag_key
from cmed_schemas.patients import Casualty, LoggedPatient, Patient
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.region import Hospital, Participant
from cmed_schemas.staging import UnitClass
from cmed_schemas.triage import Capability, Category, Counts
from cmed_schemas.trips import (
    CorrectedPatient,
    CorrectTrip,
    RecordDeparture,
    RecordTransfer,
    RedirectUnit,
    TransferredPatient,
    TripCorrected,
    UnitDeparted,
    UnitRedirected,
)
from cmed_transport.aliases import unused_aliases
from cmed_transport.patients import amended, logged
from cmed_transport.proposals import disagreement

NO_RECORDS = "The medical records are not confirmed aboard."


def depart(command: RecordDeparture, decision: Decision) -> UnitDeparted:
    hospital, scene = _destination(command.hospital, command.reason, decision), scene_named(decision, command.scene)
    trips, trip_id = decision.fold(Trips), command.trip or decision.new_id("trip")
    if trips.has_used(trip_id):
        raise Refused(f"There is already a trip {trip_id} in this incident. Give this one another id, or none.")
    known = [decision.fold(Tags).waiting(each.tag, trips) for each in command.patients]
    patients = _aboard(command.patients, known, decision)
    staged = decision.fold(Staging).find(command.unit)
    by_air = command.by_air or (staged is not None and staged.entered.unit_class is UnitClass.HELICOPTER)
    warnings = [*_warnings(patients, hospital, decision), *_repeated_tags(patients, trip_id, decision)]
    warnings += disagreement(command.unit, hospital.id, decision)
    if decision.incident.evacuation and not command.records_aboard:
        warnings.append(NO_RECORDS)
    return UnitDeparted(
        incident=decision.incident.id,
        trip=trip_id,
        unit=command.unit,
        hospital=hospital.id,
        patients=patients,
        counts=Counts.of(patient.category for patient in patients),
        travel_minutes=minutes_to(decision, starting_point(decision, scene, by_air=by_air), hospital, by_air=by_air),
        reason=command.reason,
        warnings=tuple(warnings),
        scene=scene,
        by_air=by_air,
        records_aboard=command.records_aboard,
        before_net=decision.at < decision.incident.declaration.event.at,
    )


def transfer(command: RecordTransfer, decision: Decision) -> UnitDeparted:
    origin, hospital = decision.directory.hospital(command.hospital), _destination(command.to, command.reason, decision)
    if origin.id == hospital.id:
        raise Invalid.field("to", f"should be another hospital than {origin.name}.")
    trips = decision.fold(Trips)
    patients = _aboard(command.patients, [_at(origin, each, decision) for each in command.patients], decision)
    counts = Counts.of(patient.category for patient in patients)
    warnings = [*_warnings(patients, hospital, decision), *([] if command.records_aboard else [NO_RECORDS])]
    if counts.total > trips.received(origin.id).total:
        warnings.append(f"{origin.name} is not known to have received so many. Enter its arrivals and walk-ins.")
    return UnitDeparted(
        incident=decision.incident.id,
        trip=decision.new_id("trip"),
        unit=command.unit,
        hospital=hospital.id,
        origin=origin.id,
        patients=patients,
        counts=counts,
        travel_minutes=travel_minutes(origin.location, hospital.location, decision.region.travel),
        reason=command.reason,
        warnings=tuple(warnings),
        records_aboard=command.records_aboard,
    )


def redirect(command: RedirectUnit, decision: Decision) -> UnitRedirected:
    trip = decision.fold(Trips).trip(command.trip)
    unit, there = trip.load.unit, decision.directory.name(trip.hospital)
    if trip.arrival:
        raise Refused(f"{unit} has already arrived at {there}. If it has not, void the arrival first.")
    if decision.directory.hospital(command.hospital).id == trip.hospital:
        raise Refused(f"{unit} is already going to {there}.")
    hospital = _destination(command.hospital, command.reason, decision)
    left = trip.departure.fact
    start = (
        decision.directory.hospital(left.origin).location
        if left.origin
        else starting_point(decision, left.scene, by_air=left.by_air)
    )
    return UnitRedirected(
        incident=decision.incident.id,
        **trip.named(),
        hospital=hospital.id,
        previous=trip.hospital,
        travel_minutes=minutes_to(decision, start, hospital, by_air=left.by_air),
        reason=command.reason,
    )


def correct(command: CorrectTrip, decision: Decision) -> TripCorrected:
    trip = decision.fold(Trips).trip(command.trip)
    left = trip.departure.fact
    load = _corrected(command.patients, trip, decision) if command.patients else trip.load.patients
    warnings = [*_warnings(load, decision.directory.hospital(trip.hospital), decision)]
    if not left.origin:  # a transfer's tags are rightly on the trips that brought them
        warnings += _repeated_tags(load, trip.id, decision)
    if NO_RECORDS in left.warnings:
        warnings.append(NO_RECORDS)
    return TripCorrected(
        incident=decision.incident.id,
        trip=trip.id,
        unit=command.unit or trip.load.unit,
        hospital=trip.hospital,
        patients=load,
        counts=Counts.of(patient.category for patient in load),
        reason=command.reason,
        warnings=tuple(warnings),
    )


def _corrected(load: Sequence[CorrectedPatient], trip: Trip, decision: Decision) -> tuple[LoggedPatient, ...]:
    """One who is added from the scene with a known tag keeps that record, as in a departure."""
    aboard = {patient.id: patient for patient in trip.load.patients}
    aliases, patients = unused_aliases(decision), dict[str, LoggedPatient]()
    for n, given in enumerate(load):
        if given.id and given.id not in aboard:
            raise NotFound(f"There is no patient {given.id} on this trip. Leave out the id of one who is added.")
        if given.id in patients:
            raise Invalid.field(f"patients[{n}].id", "is listed twice.")
        tagged = decision.fold(Tags).waiting(given.tag, decision.fold(Trips))
        if tagged and not (given.id or trip.departure.fact.origin or tagged.id in patients):
            patient = amended(tagged, given, decision)
        else:
            before = aboard.get(given.id or "")
            patient = logged(given, given.id or decision.new_id("patient", str(n)), decision, before, aliases)
        patients[patient.id] = patient
    return tuple(patients.values())


def _destination(given: str, reason: str | None, decision: Decision) -> Hospital:
    hospital, evacuation = decision.directory.hospital(given), decision.incident.evacuation
    if evacuation and evacuation.origin == hospital.id and not reason:
        raise Refused(
            f"{hospital.name} is being evacuated. Choose another hospital, or give a reason.", needs_reason=True
        )
    if (closure := closure_of(decision, hospital.id)) and not reason:
        detail = f"{hospital.name} is closed: {closure.reason}. Choose another hospital, or give a reason."
        raise Refused(detail, needs_reason=True)
    return hospital


def _at(hospital: Hospital, given: TransferredPatient, decision: Decision) -> LoggedPatient | None:
    """The record that a transfer names, by its id or its tag."""
    everyone, tag = people(decision.history), tag_key(given.tag)
    if given.id:
        if hospital.id not in (person := everyone.find(given.id)).hospitals:
            raise NotFound(f"{person.alias} is not known at {hospital.name}. Leave out the id to record it anyway.")
        return person.as_logged()
    tagged = [each for each in everyone.by_tag.get(tag, ()) if hospital.id in each.hospitals]
    return max(tagged, key=lambda each: each.hospital == hospital.id).as_logged() if tagged else None


def _aboard(
    load: Sequence[Patient], known: Sequence[LoggedPatient | None], decision: Decision
) -> tuple[LoggedPatient, ...]:
    """A patient whose tag is known keeps their id, and whatever was recorded of them and is not given again."""
    aliases, aboard = unused_aliases(decision), dict[str, LoggedPatient]()
    for n, (given, before) in enumerate(zip(load, known, strict=True)):
        if before and before.id not in aboard:
            patient = amended(before, given, decision)
        else:
            patient = logged(given, decision.new_id("patient", str(n)), decision, aliases=aliases)
        aboard[patient.id] = patient
    return tuple(aboard.values())


def _warnings(load: Sequence[Casualty], hospital: Hospital, decision: Decision) -> Iterator[str]:
    """A medic is never stopped from recording what happened, so these are flags and not refusals."""
    if closure_of(decision, hospital.id):
        yield f"{hospital.name} was closed."
    contaminated = any(Capability.DECON in patient.needs for patient in load)
    if contaminated and Capability.DECON not in Ledger(decision).capabilities(hospital):
        yield f"The load is contaminated, and {hospital.name} cannot decontaminate."
    if any(patient.category is Category.BLACK for patient in load):
        yield "The dead are moved only on the medical examiner's word."
    if isinstance(hospital, Participant) and not hospital.beds:
        yield f"{hospital.name} takes no patients."


def _repeated_tags(load: Sequence[Casualty], trip_id: str, decision: Decision) -> Iterator[str]:
    trips, seen = decision.fold(Trips), set()
    for tag in (patient.tag for patient in load if tag_key(patient.tag)):
        if other := next(
            (
                each
                for each in trips.by_tag.get(tag_key(tag), {}).values()
                if each.id != trip_id and not each.departure.fact.origin
            ),
            None,
        ):
            yield f"Tag {tag} is also on {other.load.unit}."
        elif tag_key(tag) in seen:
            yield f"Tag {tag} is on this load twice."
        seen.add(tag_key(tag))
