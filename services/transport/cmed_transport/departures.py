"""What the scene records: a departure, a redirect, a correction."""

from collections.abc import Iterator, Sequence

from cmed_model.beds import Ledger
from cmed_model.closures import closure_of
from cmed_model.situation import Decision
from cmed_model.travel import travel_minutes
from cmed_model.trips import Trips, tag_key
from cmed_schemas.patients import Casualty, Identity, LoggedPatient, Patient
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Capability, Counts
from cmed_schemas.trips import CorrectTrip, RecordDeparture, RedirectUnit, TripCorrected, UnitDeparted, UnitRedirected


def depart(command: RecordDeparture, decision: Decision) -> UnitDeparted:
    hospital = _destination(command, decision)
    trips, trip_id = decision.fold(Trips), command.trip or decision.new_id("trip")
    if trips.has_used(trip_id):
        raise Refused(f"There is already a trip {trip_id} in this incident. Give this one another id, or none.")
    patients = tuple(
        _logged(each, decision.new_id("patient", str(n)), decision) for n, each in enumerate(command.patients)
    )
    return UnitDeparted(
        incident=decision.incident.id,
        trip=trip_id,
        unit=command.unit,
        hospital=hospital.id,
        patients=patients,
        counts=Counts.of(patient.category for patient in patients),
        travel_minutes=_from_the_scene(hospital, decision),
        reason=command.reason,
        warnings=tuple(_warnings(patients, trip_id, hospital, decision)),
    )


def redirect(command: RedirectUnit, decision: Decision) -> UnitRedirected:
    trip = decision.fold(Trips).trip(command.trip)
    unit, there = trip.load.unit, decision.directory.name(trip.hospital)
    if trip.arrival:
        raise Refused(f"{unit} has already arrived at {there}. If it has not, void the arrival first.")
    if decision.directory.hospital(command.hospital).id == trip.hospital:
        raise Refused(f"{unit} is already going to {there}.")
    hospital = _destination(command, decision)
    return UnitRedirected(
        incident=decision.incident.id,
        trip=trip.id,
        unit=unit,
        counts=trip.load.counts,
        hospital=hospital.id,
        previous=trip.hospital,
        travel_minutes=_from_the_scene(hospital, decision),
        reason=command.reason,
    )


def correct(command: CorrectTrip, decision: Decision) -> TripCorrected:
    trip = decision.fold(Trips).trip(command.trip)
    aboard = {patient.id: patient for patient in trip.load.patients}
    patients: dict[str, LoggedPatient] = {} if command.patients else aboard
    for n, given in enumerate(command.patients or ()):
        if given.id and given.id not in aboard:
            raise NotFound(f"There is no patient {given.id} on this trip. Leave out the id of one who is added.")
        if given.id in patients:
            raise Invalid.field(f"patients[{n}].id", "is listed twice.")
        patient = _logged(given, given.id or decision.new_id("patient", str(n)), decision, aboard.get(given.id or ""))
        patients[patient.id] = patient
    load = tuple(patients.values())
    return TripCorrected(
        incident=decision.incident.id,
        trip=trip.id,
        unit=command.unit or trip.load.unit,
        hospital=trip.hospital,
        patients=load,
        counts=Counts.of(patient.category for patient in load),
        reason=command.reason,
        warnings=tuple(_warnings(load, trip.id, decision.directory.hospital(trip.hospital), decision)),
    )


def _destination(command: RecordDeparture | RedirectUnit, decision: Decision) -> Hospital:
    hospital = decision.directory.hospital(command.hospital)
    if (closure := closure_of(decision, hospital.id)) and not command.reason:
        detail = f"{hospital.name} is closed: {closure.reason}. Choose another hospital, or give a reason."
        raise Refused(detail, needs_reason=True)
    return hospital


def _from_the_scene(hospital: Hospital, decision: Decision) -> float | None:
    return travel_minutes(decision.incident.size_up.location.point, hospital.location, decision.region.travel)


def _logged(
    patient: Patient, patient_id: str, decision: Decision, before: LoggedPatient | None = None
) -> LoggedPatient:
    """Each private field has its own reference, so that someone who cannot see a name can still correct the rest."""
    private = dict(before.private) if before else {}
    for field in Identity.model_fields:
        if (text := getattr(patient, field)) is not None:
            private[field] = decision.keep_private(f"{patient_id}.{field}", text)
    return LoggedPatient(**patient.model_dump(include=set(Casualty.model_fields)), id=patient_id, private=private)


def _warnings(load: Sequence[Casualty], trip_id: str, hospital: Hospital, decision: Decision) -> Iterator[str]:
    """A medic is never stopped from recording what happened, so these are flags and not refusals."""
    if closure_of(decision, hospital.id):
        yield f"{hospital.name} was closed."
    contaminated = any(Capability.DECON in patient.needs for patient in load)
    if contaminated and Capability.DECON not in Ledger(decision).capabilities(hospital):
        yield f"The load is contaminated, and {hospital.name} cannot decontaminate."
    trips, seen = decision.fold(Trips), set()
    for tag in (patient.tag for patient in load if tag_key(patient.tag)):
        if other := next((each for each in trips.by_tag.get(tag_key(tag), {}).values() if each.id != trip_id), None):
            yield f"Tag {tag} is also on {other.load.unit}."
        elif tag_key(tag) in seen:
            yield f"Tag {tag} is on this load twice."
        seen.add(tag_key(tag))
