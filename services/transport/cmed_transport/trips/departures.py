"""What the scene records: a departure, a redirect, a correction."""

from collections.abc import Callable, Mapping, Sequence

from cmed_core.service import decides
from cmed_model.closures import closure_of
from cmed_model.context import CommandContext
from cmed_model.journeys import minutes_to, starting_point
from cmed_model.ledger import Ledger
from cmed_model.loads import Load
from cmed_model.people import people
from cmed_model.receipts import refuse_to_erase
from cmed_model.scenes import scene_named
from cmed_model.staging import Staging
from cmed_model.trips import Trips, tag_key, unit_key
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.features.staging import UnitClass
from cmed_schemas.features.trips.commands import CorrectedPatient, CorrectTrip, RecordDeparture, RedirectUnit
from cmed_schemas.features.trips.events import TripCorrected, UnitDeparted, UnitRedirected
from cmed_schemas.patients import LoggedPatient, Patient
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.triage import Counts
from cmed_transport.patients.aliases import unused_aliases
from cmed_transport.patients.logged import amended, logged
from cmed_transport.proposals import disagreement
from cmed_transport.trips import doubts

NO_RECORDS = "The medical records are not confirmed aboard."


@decides
def depart(command: RecordDeparture, context: CommandContext) -> UnitDeparted:
    hospital, scene = destination(command.hospital, command.reason, context), scene_named(context, command.scene)
    trips, trip_id = context.fold(Trips), command.trip or context.new_id("trip")
    if trips.has_used(trip_id):
        raise Refused(f"There is already a trip {trip_id} in this incident. Give this one another id, or none.")
    known = [people(context.history).waiting(each.tag) for each in command.patients]
    patients = aboard(command.patients, known, context)
    staged = context.fold(Staging).find(command.unit)
    by_air = command.by_air or (staged is not None and staged.entered.unit_class is UnitClass.HELICOPTER)
    warnings = [*doubts.about_the_hospital(patients, hospital, context)]
    warnings += context.doubt(
        *doubts.about_the_tags(patients, trip_id, context),
        *doubts.about_the_unit(command.unit, context),
        *doubts.about_the_time(context),
        *(doubts.about_the_landing(hospital, context) if by_air else ()),
    )
    warnings += disagreement(command.unit, hospital.id, context)
    if context.incident.evacuation and not command.records_aboard:
        warnings.append(NO_RECORDS)
    return UnitDeparted(
        incident=context.incident.id,
        trip=trip_id,
        unit=command.unit,
        hospital=hospital.id,
        patients=patients,
        counts=Counts.of(patient.category for patient in patients),
        travel_minutes=minutes_to(context, starting_point(context, scene, by_air=by_air), hospital, by_air=by_air),
        reason=command.reason,
        warnings=tuple(warnings),
        scene=scene,
        by_air=by_air,
        records_aboard=command.records_aboard,
        before_net=context.at < context.incident.declaration.event.at,
    )


@decides
def redirect(command: RedirectUnit, context: CommandContext) -> UnitRedirected:
    trip = context.fold(Trips).trip(command.trip)
    unit, there = trip.load.unit, context.directory.name(trip.hospital)
    if trip.arrival:
        raise Refused(f"{unit} has already arrived at {there}. If it has not, void the arrival first.")
    if context.directory.hospital(command.hospital).id == trip.hospital:
        raise Refused(f"{unit} is already going to {there}.")
    hospital = destination(command.hospital, command.reason, context)
    left = trip.departure.fact
    context.doubt(*doubts.about_the_landing(hospital, context) if left.by_air else ())
    start = (
        context.directory.hospital(left.origin).location
        if left.origin
        else starting_point(context, left.scene, by_air=left.by_air)
    )
    return UnitRedirected(
        incident=context.incident.id,
        **Ledger(context).load(trip).named(),
        hospital=hospital.id,
        previous=trip.hospital,
        travel_minutes=minutes_to(context, start, hospital, by_air=left.by_air),
        reason=command.reason,
    )


@decides
def correct(command: CorrectTrip, context: CommandContext) -> TripCorrected:
    trip = context.fold(Trips).trip(command.trip)
    left = trip.departure.fact
    now = Ledger(context).load(trip)
    load = (
        _corrected(command.patients, now, context) if command.patients else tuple(way.patient for _, way in now.aboard)
    )
    kept = {patient.id for patient in load}
    refuse_to_erase(trip, [person for person, way in now.aboard if way.patient.id not in kept], context)
    warnings = [*doubts.about_the_hospital(load, context.directory.hospital(trip.hospital), context)]
    if not left.origin:  # a transfer's tags are rightly on the trips that brought them
        warnings += context.doubt(*doubts.about_the_tags(load, trip.id, context))
    if command.unit and not trip.arrival and unit_key(command.unit) != unit_key(trip.load.unit):
        warnings += context.doubt(*doubts.about_the_unit(command.unit, context, trip.id))
    if NO_RECORDS in left.warnings:
        warnings.append(NO_RECORDS)
    return TripCorrected(
        incident=context.incident.id,
        trip=trip.id,
        unit=command.unit or trip.load.unit,
        hospital=trip.hospital,
        patients=load,
        counts=Counts.of(patient.category for patient in load),
        reason=command.reason,
        warnings=tuple(warnings),
    )


def _corrected(load: Sequence[CorrectedPatient], now: Load, context: CommandContext) -> tuple[LoggedPatient, ...]:
    """One who is added from the scene with a known tag keeps that record, as in a departure."""
    before = {way.patient.id: way.patient for _, way in now.aboard}
    aliases, patients = unused_aliases(context), dict[str, LoggedPatient]()
    for n, (given, record) in enumerate(zip(load, _same_people(load, before, now, context), strict=True)):
        if record and record not in before:
            raise NotFound(f"There is no patient {record} on this trip. Leave out the id of one who is added.")
        if record in patients:
            raise Invalid.field(f"patients[{n}].id", "is listed twice.")
        tagged = people(context.history).waiting(given.tag)
        if tagged and not (record or now.trip.origin or tagged.id in patients):
            patient = amended(tagged, given, context)
        elif record and not given.id:
            patient = amended(before[record], given, context)
        else:
            patient = logged(
                given, record or context.new_id("patient", str(n)), context, before.get(record or ""), aliases
            )
        if context.account.sees_names_at(now.trip.hospital):  # to anyone else the fields look empty already
            kept = {part: text for part, text in patient.private.items() if getattr(given, part, None) != ""}
            patient = patient.model_copy(update={"private": kept})
        patients[patient.id] = patient
    return tuple(patients.values())


def _same_people(
    load: Sequence[CorrectedPatient], before: Mapping[str, LoggedPatient], now: Load, context: CommandContext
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
            if not (records[n] or people(context.history).waiting(given.tag)):
                spare = (each for record, each in before.items() if record not in records)
                records[n] = next((each.id for each in spare if is_the_same(given, each)), None)
    return records


def destination(given: str, reason: str | None, context: CommandContext) -> Hospital:
    hospital, evacuation = context.directory.hospital(given), context.incident.evacuation
    if evacuation and evacuation.origin == hospital.id and not reason:
        raise Refused(
            f"{hospital.name} is being evacuated. Choose another hospital, or give a reason.", needs_reason=True
        )
    if (closure := closure_of(context, hospital.id)) and not reason:
        detail = f"{hospital.name} is closed: {closure.reason}. Choose another hospital, or give a reason."
        raise Refused(detail, needs_reason=True)
    return hospital


def aboard(
    load: Sequence[Patient], known: Sequence[LoggedPatient | None], context: CommandContext
) -> tuple[LoggedPatient, ...]:
    """A patient whose tag is known keeps their id, and whatever was recorded of them and is not given again."""
    aliases, loaded = unused_aliases(context), dict[str, LoggedPatient]()
    for n, (given, before) in enumerate(zip(load, known, strict=True)):
        if before and before.id not in loaded:
            patient = amended(before, given, context)
        else:
            patient = logged(given, context.new_id("patient", str(n)), context, aliases=aliases)
        loaded[patient.id] = patient
    return tuple(loaded.values())
