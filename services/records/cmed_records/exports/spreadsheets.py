"""The incident as tables. Every row carries the mode, so that one pasted from a drill still says so."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress
from typing import TypeVar

from cmed_model.categories import categories
from cmed_model.closures import closure_of
from cmed_model.ledger import Ledger
from cmed_model.person import Person
from cmed_model.reconciliation import reconcile
from cmed_model.situation import Situation
from cmed_model.struck import is_struck
from cmed_model.timeline import story
from cmed_model.trips import Trip, Trips
from cmed_records.exporting.catalogue import Needs, export
from cmed_records.exporting.sheets import Cell, Sheet, as_csv, as_workbook
from cmed_schemas.exports import GetExport
from cmed_schemas.triage import Category, Tally

C = TypeVar("C")
Private = Mapping[str, str]
Table = Callable[[GetExport, Situation, Private], Sheet]

GROUP = "Spreadsheets"
_TABLES: list[Table] = []


def _table(name: str, title: str, needs: Needs = lambda *_: ()) -> Callable[[Table], Table]:
    """Offer a table as CSV, and as a sheet of the workbook."""

    def register(table: Table) -> Table:
        @export(name, title, group=GROUP, needs=needs)
        def make(query: GetExport, situation: Situation, private: Private) -> bytes:
            return as_csv(table(query, situation, private), situation.region.timezone)

        _TABLES.append(table)
        return table

    return register


def _sheet(title: str, situation: Situation, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Sheet:
    """Gray's columns come last, and only where it is used, so that no other column ever moves."""
    is_gray = [each.endswith(f" {Category.GRAY}") for each in headings]
    shows_gray = Category.GRAY in categories(situation.region, situation)

    def laid_out(cells: Sequence[C], mode: C) -> list[C]:
        usual = (cell for cell, gray in zip(cells, is_gray, strict=True) if not gray)
        return [*usual, mode, *(compress(cells, is_gray) if shows_gray else ())]

    return Sheet(title, laid_out(headings, "Mode"), [laid_out(row, situation.incident.mode.value) for row in rows])


def _colours(heading: str) -> list[str]:
    return [f"{heading} {category}" for category in Category]


def _figures(tally: Tally | None) -> list[Cell]:
    return [tally[category] if tally else None for category in Category]


def _wanted(query: GetExport, situation: Situation, hospital: str | None) -> bool:
    return query.hospital is None or situation.directory.hospital(query.hospital).id == hospital


def _trips(query: GetExport, situation: Situation) -> list[Trip]:
    wanted = (each for each in situation.fold(Trips).by_id.values() if _wanted(query, situation, each.hospital))
    return sorted(wanted, key=lambda trip: trip.departure.order)


def names_in_view(query: GetExport, situation: Situation) -> list[str]:
    """The references of the names and complaints that this account may see."""
    ledger = Ledger(situation)
    allowed = (trip for trip in _trips(query, situation) if situation.account.sees_names_at(trip.hospital))
    held = (person.private for trip in allowed for person, _ in ledger.load(trip).counted)
    return [each[part] for each in held for part in ("name", "complaint") if part in each]


_JOURNEY = ["Unit", "From", "Hospital id", "Hospital", "Departed", "Arrived", "Trip"]


def _journey(trip: Trip, situation: Situation) -> list[Cell]:
    name, origin = situation.directory.name, trip.departure.fact.origin
    left, arrived = trip.departure.event.at, trip.arrival.event.at if trip.arrival else None
    start = name(origin) if origin else "scene"
    return [trip.load.unit, start, trip.hospital, name(trip.hospital), left, arrived, trip.id]


@_table("patients.csv", "Patients carried", needs=names_in_view)
def patients(query: GetExport, situation: Situation, private: Private) -> Sheet:
    ledger = Ledger(situation)

    def described(person: Person, category: Category, trip: Trip) -> list[Cell]:
        patient, visible = person.patient, private if situation.account.sees_names_at(trip.hospital) else {}
        name, complaint = (visible.get(person.private.get(part, "")) for part in ("name", "complaint"))
        age = patient.age_text if patient.age is None else patient.age
        return [patient.tag, category, name, age, patient.sex, complaint, ", ".join(patient.needs)]

    rows = (
        [*described(person, way.patient.category, trip), *_journey(trip, situation), person.id]
        for trip in _trips(query, situation)
        for person, way in ledger.load(trip).counted
    )
    headings = ["Tag", "Category", "Name", "Age", "Sex", "Complaint", "Needs", *_JOURNEY, "Patient"]
    return _sheet("Patients", situation, headings, rows)


@_table("trips.csv", "Trips")
def trips(query: GetExport, situation: Situation, _private: Private) -> Sheet:
    ledger = Ledger(situation)
    rows = (
        [
            *_journey(trip, situation),
            *_figures(ledger.load(trip).counts),
            round((trip.arrival.event.at - trip.departure.event.at).total_seconds() / 60, 1) if trip.arrival else None,
            trip.acknowledgement.event.at if trip.acknowledgement else None,
            ", ".join(map(situation.directory.name, trip.diverted_from)),
        ]
        for trip in _trips(query, situation)
    )
    headings = [*_JOURNEY, *_colours("Carried"), "Minutes", "Acknowledged", "Diverted from"]
    return _sheet("Trips", situation, headings, rows)


@_table("capacity.csv", "Capacity against load")
def capacity(query: GetExport, situation: Situation, _private: Private) -> Sheet:
    ledger = Ledger(situation)
    hospitals = (each for each in situation.hospitals(ledger.trips.hospitals()) if _wanted(query, situation, each.id))
    rows = (
        [
            *(each.id, each.name, closure_of(situation, each.id) is not None),
            beds.report.event.at if beds.report else None,
            *_figures(beds.report.fact.counts if beds.report else None),
            *(
                *_figures(ledger.census(each.id).en_route),
                *_figures(ledger.census(each.id).received),
                *_figures(beds.available),
            ),
        ]
        for each, beds in ((each, ledger.beds(each)) for each in hospitals)
    )
    counts = [heading for each in ("Reported", "En route", "Received", "Available") for heading in _colours(each)]
    return _sheet("Capacity", situation, ["Hospital id", "Hospital", "Closed", "Reported at", *counts], rows)


@_table("reconciliation.csv", "Reconciliation")
def reconciliation(query: GetExport, situation: Situation, _private: Private) -> Sheet:
    rows = (
        [
            *(row.hospital, row.name, row.balanced, "; ".join(row.gaps)),
            *(figure for each in (row.sent, row.walk_ins, row.received, row.reported) for figure in _figures(each)),
        ]
        for row in reconcile(situation)
        if _wanted(query, situation, row.hospital)
    )
    counts = [heading for each in ("Sent", "Walk-ins", "Received", "Own count") for heading in _colours(each)]
    return _sheet("Reconciliation", situation, ["Hospital id", "Hospital", "Balanced", "Gaps", *counts], rows)


@_table("timeline.csv", "Timeline")
def events(query: GetExport, situation: Situation, _private: Private) -> Sheet:
    name = situation.directory.name
    rows = (
        [event.at, event.time, event.actor, event.type, hospital, event.data.told(name), is_struck(each, situation)]
        for each in story(situation)
        for event, hospital in [(each.event, each.fact.scope.hospital)]
        if hospital is None or _wanted(query, situation, hospital)
    )
    return _sheet("Timeline", situation, ["Happened", "Recorded", "By", "Event", "Hospital id", "What", "Voided"], rows)


@export("incident.xlsx", "All of these in one workbook", group=GROUP, needs=names_in_view)
def workbook(query: GetExport, situation: Situation, private: Private) -> bytes:
    return as_workbook((table(query, situation, private) for table in _TABLES), situation.region.timezone)
