"""Where an incident went otherwise than it should have: overloads, advice that was not taken, and discrepancies."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cmed_model.beds import in_beds
from cmed_model.census import tally
from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.reconciliation import reconcile
from cmed_model.stays import Stay
from cmed_model.trips import Trips
from cmed_records.paperwork.forms.source import LIVING, colors, figures, joined
from cmed_records.paperwork.pdf.blocks import Bar, Bars, Block, Heading, Row, Table, Text
from cmed_schemas.features.advice import AdviceRecorded
from cmed_schemas.features.capacity import CapacityReported
from cmed_schemas.features.incidents.corrections import IncidentReclassified, IncidentReopened, IncidentsMerged
from cmed_schemas.features.incidents.declaring import IncidentClosed
from cmed_schemas.features.timeline import EntryRestored, EntryVoided
from cmed_schemas.features.trips.events import TripCorrected, UnitRedirected
from cmed_schemas.messages import Fact
from cmed_schemas.triage import NOBODY, Tally
from cmed_schemas.words import counted, sentence

Report = Entry[CapacityReported]


def _taken(ledger: Ledger, hospital: str, before: Entry[Fact] | None = None) -> Tally:
    """The places of everyone who had been sent to it or had walked in, less those whom it had sent on."""

    def weigh(stay: Stay) -> int:
        trip = ledger.trips.by_id.get(stay.way.trip or "") if stay.way else None
        moments = trip.leg.order if trip else stay.began, stay.left
        sent, left = (each is not None and (before is None or each < before.order) for each in moments)
        return (sent and not left) * stay.number

    return in_beds(tally(ledger.census(hospital).stays, weigh), NOBODY)


def _room(ledger: Ledger, report: Report) -> Tally:
    """A report is of room for more, so those already received are added to it."""
    census = ledger.census(report.fact.hospital)
    return in_beds(report.fact.counts + census.received - census.received_since(report.order), NOBODY)


def _worst_overload(ledger: Ledger, reports: Sequence[Report]) -> Tally:
    excesses = [
        _taken(ledger, report.fact.hospital, following) - _room(ledger, report)
        for report, following in zip(reports, [*reports[1:], None], strict=False)
    ]
    return Tally(**{color.value: max([0, *(each[color] for each in excesses)]) for color in LIVING})


def load(context: QueryContext) -> Iterator[Block]:
    ledger, said = Ledger(context), defaultdict[str, list[Report]](list)
    for entry in sorted(context.all(CapacityReported), key=lambda each: each.order):
        said[entry.fact.hospital].append(entry)
    bars: list[Bar] = []
    rows: list[Row] = []
    for hospital in context.directory.in_order({*said, *ledger.trips.hospitals()}):
        reports, taken = said[hospital.id], _taken(ledger, hospital.id)
        room, over = _room(ledger, reports[-1]) if reports else None, _worst_overload(ledger, reports)
        words = f"{taken.living} of {room.living}" if room else f"{taken.living}, with no report"
        words += ", overloaded" * bool(over.total)
        bars.append(Bar(hospital.name, taken.living, words, room.living if room else None, bool(over.total)))
        if hospital.id in ledger.trips.hospitals():
            rows.append((hospital.name, *figures(room, LIVING), *figures(taken, LIVING), over.in_words("")))
    yield Heading("Load against capacity")
    if not bars:
        yield Text("No hospital gave counts or took patients.")
        return
    yield Text(
        "A bar is the living patients that a hospital took from this incident. The line is its capacity: its last "
        "report, and those it had received by then. Overloaded means that at some time one category was over.",
        quiet=True,
    )
    yield Bars(bars)
    if rows:
        columns = {"Hospital": 7, **colors("Capacity", 1, LIVING), **colors("Load", 1, LIVING), "Most over by": 3.5}
        yield Table(columns, rows)


def advice(context: QueryContext) -> Iterator[Block]:
    trips, name = context.fold(Trips).by_id, context.directory.name
    recorded = {each.fact.departure: each.fact for each in context.all(AdviceRecorded) if each.fact.first_choice}
    given = [
        (trip, recorded[trip.departure.event.id]) for trip in trips.values() if trip.departure.event.id in recorded
    ]
    yield Heading("Advice against choice")
    if not given:
        yield Text("No advice was recorded.")
        return
    ranks = [each.rank for _, each in given]
    groups = {
        "The first choice": ranks.count(1),
        "The second or third": ranks.count(2) + ranks.count(3),
        "A lower one": sum(each is not None and each > 3 for each in ranks),
        "One that was excluded": ranks.count(None),
    }
    yield Text(f"{ranks.count(1)} of {counted(len(given), 'load')} went to the hospital that was advised first.")
    yield Bars([Bar(words, figure, str(figure)) for words, figure in groups.items()])
    rows = [
        (
            *(trip.departure.event.at, joined(trip.load.unit, Ledger(context).load(trip).counts.in_words(), by="\n")),
            *(name(each.first_choice or ""), name(each.chosen), each.rank or "Out"),
            joined(each.why and sentence(each.why), trip.departure.fact.reason, by=" "),
        )
        for trip, each in sorted(given, key=lambda pair: pair[0].departure.order)
        if each.rank != 1
    ]
    if rows:
        yield Table({"Left": 1.1, "Load": 2.6, "Advised": 3.2, "Chosen": 3.2, "Rank": 1, "How it stood": 4.6}, rows)


def discrepancies(context: QueryContext) -> Iterator[Block]:
    name = context.directory.name
    gaps = [(row.name, sentence(gap[0].upper() + gap[1:])) for row in reconcile(context) for gap in row.gaps]
    mended: list[Entry[Fact]] = [
        *(
            *context.all(EntryVoided),
            *context.all(EntryRestored),
            *context.all(TripCorrected),
            *context.all(UnitRedirected),
        ),
        *(each for each in context.all(IncidentClosed) if each.fact.unreconciled or each.fact.left_behind),
        *(*context.all(IncidentReopened), *context.all(IncidentReclassified), *context.all(IncidentsMerged)),
    ]
    notes = [(each.event.at, each.fact.describe(name)) for each in mended]
    for trip in context.fold(Trips).by_id.values():
        unit, planned = trip.load.unit, trip.leg.fact.hospital
        notes += [(trip.departure.event.at, f"{unit}: {warning}") for warning in trip.departure.fact.warnings]
        if trip.arrival and trip.hospital != planned:
            notes.append(
                (trip.arrival.event.at, f"{unit} was sent to {name(planned)}, and came to {name(trip.hospital)}.")
            )
    yield Heading("Discrepancies")
    yield (
        Table({"Hospital": 1, "What still differs": 2}, gaps)
        if gaps
        else Text("Every hospital's count agrees with the log.")
    )
    if notes:
        yield Table({"Time": 1.2, "Warnings, corrections and diversions": 11}, sorted(notes))
