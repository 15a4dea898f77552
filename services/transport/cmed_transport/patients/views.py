"""The list of patients, and one patient's record."""

from collections.abc import Mapping

from cmed_core.service import answers_with_private
from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.patient_rows import may_know, patient_row, patient_rows, private_of, reads_as, row_references
from cmed_model.people import Person, last_purge, people
from cmed_schemas.features.patients import (
    ListPatients,
    NameGiven,
    PatientFact,
    PatientRecord,
    PatientsView,
    RecordLine,
    ShowPatient,
)
from cmed_schemas.messages import Fact


def references(query: ListPatients, context: QueryContext) -> list[str]:
    return row_references(context, query.hospital)


@answers_with_private(references)
def everyone(query: ListPatients, context: QueryContext, private: Mapping[str, str]) -> PatientsView:
    ledger, purge = Ledger(context), last_purge(context.history)
    censuses = [ledger.census(context.directory.hospital(query.hospital).id)] if query.hospital else ledger.censuses()
    return PatientsView(
        items=tuple(patient_rows(context, private, query.hospital)),
        unregistered=sum(each.unregistered.total for each in censuses),
        purged_at=purge.event.time if purge else None,
    )


def record_references(query: ShowPatient, context: QueryContext) -> list[str]:
    person = people(context.history).find(query.patient)
    if not may_know(context.account, person):
        return []
    names = (each.name for each in person.namings if each.name)
    said = (entry for entry in person.said if person.may_read(reads_as(context.account), entry))
    held = (each for entry in said for each in entry.fact.private.values())
    return [*private_of(person, context.account).values(), *names, *held]


@answers_with_private(record_references)
def record(query: ShowPatient, context: QueryContext, private: Mapping[str, str]) -> PatientRecord:
    person = people(context.history).find(query.patient)
    visible = private if may_know(context.account, person) else {}
    names = (
        NameGiven(
            name=visible.get(each.name or ""),
            identity=each.identity,
            basis=visible.get(each.basis or ""),
            at=each.entry.event.at,
            by=each.entry.event.actor,
            stands=each is person.naming,
        )
        for each in person.namings
    )
    return PatientRecord(
        patient=patient_row(person, context, visible),
        notes=visible.get(private_of(person, context.account).get("notes", "")),
        names=tuple(names),
        history=tuple(_line(entry, context, visible) for entry in _entries(person)),
    )


def _entries(person: Person) -> list[Entry[Fact]]:
    moves = (each for way in person.ways for each in (way.entry, way.described, way.arrival) if each)
    tagged = (entry for each in person.tagged for entry in each.entries)
    once = {entry.event.id: entry for entry in (*tagged, *person.deaths, *moves, *person.said)}
    return sorted(once.values(), key=lambda entry: entry.order)


def _line(entry: Entry[Fact], context: QueryContext, visible: Mapping[str, str]) -> RecordLine:
    held = entry.fact.private if isinstance(entry.fact, PatientFact) else {}
    texts = (visible.get(each) for part, each in held.items() if part not in {"name", "basis"})
    return RecordLine(
        entry=entry.event.id,
        at=entry.event.at,
        by=entry.event.actor,
        text=entry.fact.describe(context.directory.name),
        private="; ".join(filter(None, texts)) or None,
    )
