"""People as rows, for the list of patients and for the forms."""

from collections.abc import Mapping

from cmed_model.context import QueryContext
from cmed_model.merges import Way
from cmed_model.people import Person, alias_of, people
from cmed_model.trips import Trips
from cmed_schemas.access import Account, Role
from cmed_schemas.features.patients import (
    IdentifyPatient,
    MergePatients,
    Namesake,
    Passage,
    PatientRow,
    RecordOutcome,
    SplitPatient,
)
from cmed_schemas.features.trips.commands import RecordTransfer
from cmed_schemas.messages import Command


def may_know(account: Account, person: Person) -> bool:
    """Whether the account may see this person's private texts."""
    return any(account.sees_names_at(hospital) for hospital in person.hospitals or {""})


def reads_as(account: Account) -> str | None:
    """The hospital to whose part of a record the account is limited, if any."""
    return account.hospital if account.role is Role.HOSPITAL else None


def private_of(person: Person, account: Account) -> dict[str, str]:
    return person.private_for(hospital) if (hospital := reads_as(account)) else person.private


def offers(person: Person, account: Account) -> tuple[str, ...]:
    """A hospital that has sent somebody on may still say who they are, and no longer what becomes of them."""
    own, has_left_the_scene = reads_as(account), person.hospital is not None
    commands: dict[type[Command], bool] = {
        IdentifyPatient: own is None or own in person.hospitals,
        RecordOutcome: own in {None, person.hospital},
        RecordTransfer: has_left_the_scene and own in {None, person.hospital},
        MergePatients: own is None or own in person.hospitals,
        SplitPatient: len(person.records) > 1 and (own is None or own in person.hospitals),
    }
    return tuple(each.request_name for each, can in commands.items() if can and account.role in each.roles)


def people_at(context: QueryContext, hospital: str | None = None) -> list[Person]:
    """Everyone, or those whom one hospital has had or is about to."""
    wanted = hospital and context.directory.hospital(hospital).id
    return people(context.history).at(wanted) if wanted else list(people(context.history))


def row_references(context: QueryContext, hospital: str | None = None) -> list[str]:
    """The private texts of those rows that this account may see."""
    allowed = (each for each in people_at(context, hospital) if may_know(context.account, each))
    held = (private_of(person, context.account) for person in allowed)
    return [reference for each in held for part, reference in each.items() if part != "notes"]


def patient_rows(context: QueryContext, private: Mapping[str, str], hospital: str | None = None) -> list[PatientRow]:
    return [patient_row(person, context, private) for person in people_at(context, hospital)]


def patient_row(person: Person, context: QueryContext, private: Mapping[str, str]) -> PatientRow:
    # Asked again, since a trip may have been redirected while the names were being fetched.
    visible = private if may_know(context.account, person) else {}
    texts = {part: visible.get(reference) for part, reference in private_of(person, context.account).items()}
    by_tag, trips, patient = people(context.history).by_tag, context.fold(Trips), person.patient
    others = {each.id: each for key in person.tag_keys for each in by_tag.get(key, ()) if each is not person}
    return PatientRow(
        id=person.id,
        alias=person.alias,
        category=patient.category,
        tag=patient.tag,
        needs=patient.needs,
        age=patient.age,
        age_text=patient.age_text,
        sex=patient.sex,
        bed=patient.bed,
        name=texts.get("name"),
        identity=person.identity,
        complaint=texts.get("complaint"),
        description=texts.get("description"),
        whereabouts=person.whereabouts,
        hospital=person.hospital,
        tagged_at=min((each.first.event.at for each in person.tagged), default=None),
        arrived_at=person.arrival.event.at if person.arrival else None,
        trips=tuple(_passage(way, trips, counted=way not in person.course.repeats) for way in person.ways),
        diagnosis=texts.get("diagnosis"),
        disposition=person.disposition,
        merged=tuple(Namesake(id=each.id, alias=alias_of(each)) for each in list(person.records.values())[1:]),
        same_tag=tuple(Namesake(id=each.id, alias=each.alias) for each in others.values()),
        counted_twice=person.is_counted_twice,
        offers=offers(person, context.account),
    )


def _passage(way: Way, trips: Trips, *, counted: bool) -> Passage:
    trip = trips.by_id[way.trip] if way.trip else None
    return Passage(
        trip=way.trip,
        unit=trip.load.unit if trip else None,
        scene=trip.departure.fact.scene if trip else None,
        origin=way.origin,
        hospital=way.hospital,
        category=way.patient.category,
        departed_at=way.entry.event.at if trip else None,
        arrived_at=way.arrival.event.at if way.arrival else None,
        counted=counted,
    )
