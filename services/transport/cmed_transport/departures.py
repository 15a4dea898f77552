"""What the scene records: a departure, a redirect, a correction."""

from collections.abc import Callable, Mapping, Sequence

from cmed_core.service import decides
from cmed_model.closures import closure_of
from cmed_model.journeys import minutes_to, starting_point
from cmed_model.ledger import Ledger
from cmed_model.loads import Load
from cmed_model.people import people
from cmed_model.receipts import refuse_to_erase
from cmed_model.scenes import scene_named
from cmed_model.situation import Decision
from cmed_model.staging import Staging
from cmed_model.trips import Trips, tag_key, unit_key
from cmed_schemas.patients import LoggedPatient, Patient
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.region import Hospital
from cmed_schemas.staging import UnitClass
from cmed_schemas.triage import Counts
from cmed_schemas.trips import (
    CorrectedPatient,
    CorrectTrip,
    RecordDeparture,
    RedirectUnit,
    TripCorrected,
    UnitDeparted,
    UnitRedirected,
)
from cmed_transport import doubts
from cmed_transport.aliases import unused_aliases
from cmed_transport.patients import amended, logged
from cmed_transport.proposals import disagreement

NO_RECORDS = "The medical records are not confirmed aboard."


@decides
def depart(command: RecordDeparture, decision: Decision) -> UnitDeparted:
    hospital, scene = destination(command.hospital, command.reason, decision), scene_named(decision, command.scene)
    trips, trip_id = decision.fold(Trips), command.trip or decision.new_id("trip")
    if trips.has_used(trip_id):
        raise Refused(f"There is already a trip {trip_id} in this incident. Give this one another id, or none.")
    known = [people(decision.history).waiting(each.tag) for each in command.patients]
    patients = aboard(command.patients, known, decision)
    staged = decision.fold(Staging).find(command.unit)
    by_air = command.by_air or (staged is not None and staged.entered.unit_class is UnitClass.HELICOPTER)
    warnings = [*doubts.about_the_hospital(patients, hospital, decision)]
    warnings += decision.doubt(
        *doubts.about_the_tags(patients, trip_id, decision),
        *doubts.about_the_unit(command.unit, decision),
        *doubts.about_the_time(decision),
    )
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


@decides
def redirect(command: RedirectUnit, decision: Decision) -> UnitRedirected:
    trip = decision.fold(Trips).trip(command.trip)
    unit, there = trip.load.unit, decision.directory.name(trip.hospital)
    if trip.arrival:
        raise Refused(f"{unit} has already arrived at {there}. If it has not, void the arrival first.")
    if decision.directory.hospital(command.hospital).id == trip.hospital:
        raise Refused(f"{unit} is already going to {there}.")
    hospital = destination(command.hospital, command.reason, decision)
    left = trip.departure.fact
    start = (
        decision.directory.hospital(left.origin).location
        if left.origin
        else starting_point(decision, left.scene, by_air=left.by_air)
    )
    return UnitRedirected(
        incident=decision.incident.id,
        **Ledger(decision).load(trip).named(),
        hospital=hospital.id,
        previous=trip.hospital,
        travel_minutes=minutes_to(decision, start, hospital, by_air=left.by_air),
        reason=command.reason,
    )


@decides
def correct(command: CorrectTrip, decision: Decision) -> TripCorrected:
    trip = decision.fold(Trips).trip(command.trip)
    left = trip.departure.fact
    now = Ledger(decision).load(trip)
    load = (
        _corrected(command.patients, now, decision) if command.patients else tuple(way.patient for _, way in now.aboard)
    )
    kept = {patient.id for patient in load}
    refuse_to_erase(trip, [person for person, way in now.aboard if way.patient.id not in kept], decision)
    warnings = [*doubts.about_the_hospital(load, decision.directory.hospital(trip.hospital), decision)]
    if not left.origin:  # a transfer's tags are rightly on the trips that brought them
        warnings += decision.doubt(*doubts.about_the_tags(load, trip.id, decision))
    if command.unit and not trip.arrival and unit_key(command.unit) != unit_key(trip.load.unit):
        warnings += decision.doubt(*doubts.about_the_unit(command.unit, decision, trip.id))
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


def _corrected(load: Sequence[CorrectedPatient], now: Load, decision: Decision) -> tuple[LoggedPatient, ...]:
    """One who is added from the scene with a known tag keeps that record, as in a departure."""
    before = {way.patient.id: way.patient for _, way in now.aboard}
    aliases, patients = unused_aliases(decision), dict[str, LoggedPatient]()
    for n, (given, record) in enumerate(zip(load, _same_people(load, before, now, decision), strict=True)):
        if record and record not in before:
            raise NotFound(f"There is no patient {record} on this trip. Leave out the id of one who is added.")
        if record in patients:
            raise Invalid.field(f"patients[{n}].id", "is listed twice.")
        tagged = people(decision.history).waiting(given.tag)
        if tagged and not (record or now.trip.origin or tagged.id in patients):
            patient = amended(tagged, given, decision)
        elif record and not given.id:
            patient = amended(before[record], given, decision)
        else:
            patient = logged(
                given, record or decision.new_id("patient", str(n)), decision, before.get(record or ""), aliases
            )
        if decision.account.sees_names_at(now.trip.hospital):  # to anyone else the fields look empty already
            kept = {part: text for part, text in patient.private.items() if getattr(given, part, None) != ""}
            patient = patient.model_copy(update={"private": kept})
        patients[patient.id] = patient
    return tuple(patients.values())


def _same_people(
    load: Sequence[CorrectedPatient], before: Mapping[str, LoggedPatient], now: Load, decision: Decision
) -> list[str | None]:
    """The record of each. Once a hospital has them, taking one out and putting another in is a change of color."""
    records = [given.id for given in load]
    tests: list[Callable[[CorrectedPatient, LoggedPatient], bool]] = [
        lambda given, was: bool(tag_key(given.tag)) and tag_key(given.tag) == tag_key(was.tag)
    ]
    if now.trip.arrival:
        tests += [
            lambda given, was: not (given.tag and was.tag) and given.category is was.category,
            lambda given, was: not (given.tag and was.tag),
        ]
    for is_the_same in tests:
        for n, given in enumerate(load):
            if not (records[n] or people(decision.history).waiting(given.tag)):
                spare = (each for record, each in before.items() if record not in records)
                records[n] = next((each.id for each in spare if is_the_same(given, each)), None)
    return records


def destination(given: str, reason: str | None, decision: Decision) -> Hospital:
    hospital, evacuation = decision.directory.hospital(given), decision.incident.evacuation
    if evacuation and evacuation.origin == hospital.id and not reason:
        raise Refused(
            f"{hospital.name} is being evacuated. Choose another hospital, or give a reason.", needs_reason=True
        )
    if (closure := closure_of(decision, hospital.id)) and not reason:
        detail = f"{hospital.name} is closed: {closure.reason}. Choose another hospital, or give a reason."
        raise Refused(detail, needs_reason=True)
    return hospital


def aboard(
    load: Sequence[Patient], known: Sequence[LoggedPatient | None], decision: Decision
) -> tuple[LoggedPatient, ...]:
    """A patient whose tag is known keeps their id, and whatever was recorded of them and is not given again."""
    aliases, loaded = unused_aliases(decision), dict[str, LoggedPatient]()
    for n, (given, before) in enumerate(zip(load, known, strict=True)):
        if before and before.id not in loaded:
            patient = amended(before, given, decision)
        else:
            patient = logged(given, decision.new_id("patient", str(n)), decision, aliases=aliases)
        loaded[patient.id] = patient
    return tuple(loaded.values())
