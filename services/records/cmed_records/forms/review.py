"""Where an incident went otherwise than it should have: overloads, advice that was not taken, and discrepancies."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cmed_model.history import Entry
from cmed_model.reconciliation import reconcile
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_records.forms.source import LIVING, colours, figures, joined
from cmed_records.paper.blocks import Bar, Bars, Block, Heading, Row, Table, Text
from cmed_schemas.advice import AdviceRecorded
from cmed_schemas.capacity import CapacityReported
from cmed_schemas.history import EntryVoided
from cmed_schemas.messages import Fact
from cmed_schemas.triage import Tally
from cmed_schemas.trips import TripCorrected, UnitRedirected
from cmed_schemas.words import counted, sentence

Report = Entry[CapacityReported]


def _living(tally: Tally) -> int:
    return sum(tally[each] for each in LIVING)


def _taken(trips: Trips, hospital: str, before: Entry[Fact] | None = None) -> Tally:
    """Everyone who had been sent to it or had walked in, less those whom it had sent on."""
    moves: list[tuple[Entry[Fact], Tally]] = [
        *((trip.leg, trip.load.counts) for trip in trips.to(hospital)),
        *((entry, entry.fact.counts) for entry in trips.walk_ins.get(hospital, ())),
        *((trip.departure, Tally() - trip.load.counts) for trip in trips.transfers.get(hospital, ())),
    ]
    return Tally.sum(counts for entry, counts in moves if before is None or entry.order < before.order)


def _room(trips: Trips, report: Report) -> Tally:
    """A report is of room for more, so those already received are added to it."""
    hospital = report.fact.hospital
    return report.fact.counts + trips.received(hospital) - trips.received(hospital, report)


def _worst_overload(trips: Trips, reports: Sequence[Report]) -> Tally:
    excesses = [
        _taken(trips, report.fact.hospital, following) - _room(trips, report)
        for report, following in zip(reports, [*reports[1:], None], strict=False)
    ]
    return Tally(**{colour.value: max([0, *(each[colour] for each in excesses)]) for colour in LIVING})


def load(situation: Situation) -> Iterator[Block]:
    trips, said = situation.fold(Trips), defaultdict[str, list[Report]](list)
    for entry in sorted(situation.all(CapacityReported), key=lambda each: each.order):
        said[entry.fact.hospital].append(entry)
    bars: list[Bar] = []
    rows: list[Row] = []
    for hospital in situation.directory.in_order({*said, *trips.hospitals()}):
        reports, taken = said[hospital.id], _taken(trips, hospital.id)
        room, over = _room(trips, reports[-1]) if reports else None, _worst_overload(trips, reports)
        words = f"{_living(taken)} of {_living(room)}" if room else f"{_living(taken)}, with no report"
        words += ", overloaded" * bool(over.total)
        bars.append(Bar(hospital.name, _living(taken), words, _living(room) if room else None, bool(over.total)))
        if hospital.id in trips.hospitals():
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
        columns = {"Hospital": 7, **colours("Capacity", 1, LIVING), **colours("Load", 1, LIVING), "Most over by": 3.5}
        yield Table(columns, rows)


def advice(situation: Situation) -> Iterator[Block]:
    trips, name = situation.fold(Trips).by_id, situation.directory.name
    recorded = {each.fact.departure: each.fact for each in situation.all(AdviceRecorded) if each.fact.first_choice}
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
            *(trip.departure.event.at, joined(trip.load.unit, trip.load.counts.in_words(), by="\n")),
            *(name(each.first_choice or ""), name(each.chosen), each.rank or "Out"),
            joined(each.why and sentence(each.why), trip.departure.fact.reason, by=" "),
        )
        for trip, each in sorted(given, key=lambda pair: pair[0].departure.order)
        if each.rank != 1
    ]
    if rows:
        yield Table({"Left": 1.1, "Load": 2.6, "Advised": 3.2, "Chosen": 3.2, "Rank": 1, "How it stood": 4.6}, rows)


def discrepancies(situation: Situation) -> Iterator[Block]:
    name, closing = situation.directory.name, situation.incident.closing
    gaps = [(row.name, sentence(gap[0].upper() + gap[1:])) for row in reconcile(situation) for gap in row.gaps]
    mended: list[Entry[Fact]] = [
        *(*situation.all(EntryVoided), *situation.all(TripCorrected), *situation.all(UnitRedirected)),
        *([closing] if closing and closing.fact.unreconciled else []),
    ]
    notes = [(each.event.at, each.fact.told(name)) for each in mended]
    for trip in situation.fold(Trips).by_id.values():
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
