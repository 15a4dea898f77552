"""The incident as tables. Every row carries the mode, so that one pasted from a drill still says so."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import compress
from typing import TypeVar

from cmed_model.categories import categories
from cmed_model.closures import closure_of
from cmed_model.context import QueryContext
from cmed_model.ledger import Ledger
from cmed_model.person import Person
from cmed_model.reconciliation import reconcile
from cmed_model.struck import is_struck
from cmed_model.timeline import story
from cmed_model.trips import Trip, Trips
from cmed_records.exports.catalog import Needs, export
from cmed_records.exports.tables import Cell, Sheet, as_csv, as_workbook
from cmed_schemas.features.exports import GetExport
from cmed_schemas.triage import Category, Tally

C = TypeVar("C")
Private = Mapping[str, str]
Table = Callable[[GetExport, QueryContext, Private], Sheet]

GROUP = "Spreadsheets"
_TABLES: list[Table] = []


def _table(name: str, title: str, needs: Needs = lambda *_: ()) -> Callable[[Table], Table]:
    """Offer a table as CSV, and as a sheet of the workbook."""

    def register(table: Table) -> Table:
        @export(name, title, group=GROUP, needs=needs)
        def make(query: GetExport, context: QueryContext, private: Private) -> bytes:
            return as_csv(table(query, context, private), context.region.timezone)

        _TABLES.append(table)
        return table

    return register


def _sheet(title: str, context: QueryContext, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> Sheet:
    """Gray's columns come last, and only where it is used, so that no other column ever moves."""
    is_gray = [each.endswith(f" {Category.GRAY}") for each in headings]
    shows_gray = Category.GRAY in categories(context.region, context)

    def laid_out(cells: Sequence[C], mode: C) -> list[C]:
        usual = (cell for cell, gray in zip(cells, is_gray, strict=True) if not gray)
        return [*usual, mode, *(compress(cells, is_gray) if shows_gray else ())]

    return Sheet(title, laid_out(headings, "Mode"), [laid_out(row, context.incident.mode.value) for row in rows])


def _colors(heading: str) -> list[str]:
    return [f"{heading} {category}" for category in Category]


def _figures(tally: Tally | None) -> list[Cell]:
    return [tally[category] if tally else None for category in Category]


def _wanted(query: GetExport, context: QueryContext, hospital: str | None) -> bool:
    return query.hospital is None or context.directory.hospital(query.hospital).id == hospital


def _trips(query: GetExport, context: QueryContext) -> list[Trip]:
    wanted = (each for each in context.fold(Trips).by_id.values() if _wanted(query, context, each.hospital))
    return sorted(wanted, key=lambda trip: trip.departure.order)


def names_in_view(query: GetExport, context: QueryContext) -> list[str]:
    """The references of the names and complaints that this account may see."""
    ledger = Ledger(context)
    allowed = (trip for trip in _trips(query, context) if context.account.sees_names_at(trip.hospital))
    held = (person.private for trip in allowed for person, _ in ledger.load(trip).counted)
    return [each[part] for each in held for part in ("name", "complaint") if part in each]


_JOURNEY = ["Unit", "From", "Hospital id", "Hospital", "Departed", "Arrived", "Trip"]


def _journey(trip: Trip, context: QueryContext) -> list[Cell]:
    name, origin = context.directory.name, trip.departure.fact.origin
    left, arrived = trip.departure.event.at, trip.arrival.event.at if trip.arrival else None
    start = name(origin) if origin else "scene"
    return [trip.load.unit, start, trip.hospital, name(trip.hospital), left, arrived, trip.id]


@_table("patients.csv", "Patients carried", needs=names_in_view)
def patients(query: GetExport, context: QueryContext, private: Private) -> Sheet:
    ledger = Ledger(context)

    def described(person: Person, category: Category, trip: Trip) -> list[Cell]:
        patient, visible = person.patient, private if context.account.sees_names_at(trip.hospital) else {}
        name, complaint = (visible.get(person.private.get(part, "")) for part in ("name", "complaint"))
        age = patient.age_text or patient.age
        return [patient.tag, category, name, age, patient.sex, complaint, ", ".join(patient.needs)]

    rows = (
        [*described(person, way.patient.category, trip), *_journey(trip, context), person.id]
        for trip in _trips(query, context)
        for person, way in ledger.load(trip).counted
    )
    headings = ["Tag", "Category", "Name", "Age", "Sex", "Complaint", "Needs", *_JOURNEY, "Patient"]
    return _sheet("Patients", context, headings, rows)


@_table("trips.csv", "Trips")
def trips(query: GetExport, context: QueryContext, _private: Private) -> Sheet:
    ledger = Ledger(context)
    rows = (
        [
            *_journey(trip, context),
            *_figures(ledger.load(trip).counts),
            round((trip.arrival.event.at - trip.departure.event.at).total_seconds() / 60, 1) if trip.arrival else None,
            trip.acknowledgment.event.at if trip.acknowledgment else None,
            ", ".join(map(context.directory.name, trip.diverted_from)),
        ]
        for trip in _trips(query, context)
    )
    headings = [*_JOURNEY, *_colors("Carried"), "Minutes", "Acknowledged", "Diverted from"]
    return _sheet("Trips", context, headings, rows)


@_table("capacity.csv", "Capacity against load")
def capacity(query: GetExport, context: QueryContext, _private: Private) -> Sheet:
    ledger = Ledger(context)
    hospitals = (each for each in context.hospitals(ledger.trips.hospitals()) if _wanted(query, context, each.id))
    rows = (
        [
            *(each.id, each.name, closure_of(context, each.id) is not None),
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
    counts = [heading for each in ("Reported", "En route", "Received", "Available") for heading in _colors(each)]
    return _sheet("Capacity", context, ["Hospital id", "Hospital", "Closed", "Reported at", *counts], rows)


@_table("reconciliation.csv", "Reconciliation")
def reconciliation(query: GetExport, context: QueryContext, _private: Private) -> Sheet:
    rows = (
        [
            *(row.hospital, row.name, row.balanced, "; ".join(row.gaps)),
            *(figure for each in (row.sent, row.walk_ins, row.received, row.reported) for figure in _figures(each)),
        ]
        for row in reconcile(context)
        if _wanted(query, context, row.hospital)
    )
    counts = [heading for each in ("Sent", "Walk-ins", "Received", "Own count") for heading in _colors(each)]
    return _sheet("Reconciliation", context, ["Hospital id", "Hospital", "Balanced", "Gaps", *counts], rows)


@_table("timeline.csv", "Timeline")
def events(query: GetExport, context: QueryContext, _private: Private) -> Sheet:
    name = context.directory.name
    rows = (
        [event.at, event.time, event.actor, event.type, hospital, event.data.describe(name), is_struck(each, context)]
        for each in story(context)
        for event, hospital in [(each.event, each.fact.scope.hospital)]
        if hospital is None or _wanted(query, context, hospital)
    )
    return _sheet("Timeline", context, ["Happened", "Recorded", "By", "Event", "Hospital id", "What", "Voided"], rows)


@export("incident.xlsx", "All of these in one workbook", group=GROUP, needs=names_in_view)
def workbook(query: GetExport, context: QueryContext, private: Private) -> bytes:
    return as_workbook((table(query, context, private) for table in _TABLES), context.region.timezone)
