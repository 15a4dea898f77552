"""Who went where: the logs of the scene and of each hospital, and whether they agree."""

from collections.abc import Iterator, Sequence

from cmed_model.census import tally
from cmed_model.ledger import Ledger
from cmed_model.reconciliation import reconcile
from cmed_model.trips import Trips
from cmed_records.paperwork.forms.source import Carried, Source, colors, figures, joined
from cmed_records.paperwork.pdf.blocks import Block, Fields, Row, Sheet, Table, Text, Value
from cmed_schemas.features.base_hospital import BaseView
from cmed_schemas.features.patients import PatientRow
from cmed_schemas.triage import Category, Tally

_SIGNED = {"Completed by": None, "Call-back number": None}


def _tally(carried: Sequence[Carried]) -> Tally:
    return Tally.of(each.passage.category for each in carried)


def _ticks(category: Category, source: Source) -> list[Value]:
    return [1 if category is each else None for each in source.categories]


def who(patient: PatientRow) -> str:
    if not patient.name:
        return patient.alias
    return joined(patient.name, "(presumed)" * (patient.identity == "presumed"), by="\n")


def _notes(patient: PatientRow) -> str:
    age = patient.has_age and f"age {patient.age_in_words}"
    return joined(patient.complaint, age, patient.sex, *(need.in_words for need in patient.needs))


def destination_log(source: Source) -> Iterator[Sheet]:
    carried, base = source.from_the_scene, source.view(BaseView)
    rows = [
        (
            *(
                number,
                one.tag or one.alias,
                trip.category,
                one.age_in_words,
                one.sex,
                joined(one.complaint, *one.needs),
                trip.unit,
            ),
            *(source.name(trip.hospital), trip.departed_at, trip.arrived_at),
        )
        for number, (one, trip) in enumerate(carried, 1)
    ]
    patient = {"No.": 1, "Tag or alias": 3.6, "Category": 1.8, "Age": 1, "Sex": 1.7, "Chief complaint": 5}
    staff = {
        "Base hospital": source.name(base.base) if base else None,
        "Nurse": base.nurse if base else None,
        "Physician": base.physician if base else None,
    }
    blocks: list[Block] = [
        *source.heading(staff),
        Table(patient | {"Unit": 3, "Destination": 6.4, "Left": 1.6, "Arrived": 1.6}, rows, fills=True),
        Fields({"Patients sent": _tally(carried).in_words() if source.context else None, **_SIGNED}),
    ]
    yield Sheet("Triage and destination log", blocks, wide=True, confidential=True)


def scene_tracking(source: Source) -> Iterator[Sheet]:
    carried = source.from_the_scene
    rows = [
        (
            *(trip.departed_at, trip.scene or "Main scene", trip.unit, *_ticks(trip.category, source), _notes(one)),
            *(source.name(trip.hospital), one.tag, who(one)),
        )
        for one, trip in carried
    ]
    columns = {
        "Left": 1.6,
        "Scene": 2.6,
        "Unit": 3,
        **source.colors("Category", 0.8),
        "Notes": 4.5,
        "Hospital": 6.8,
        "Tag": 2.2,
        "Name or alias": 4,
    }
    total = (
        None,
        "Total",
        None,
        *source.figures(_tally(carried) if source.context else None),
        None,
        None,
        None,
        None,
    )
    blocks: list[Block] = [*source.heading(_SIGNED), Table(columns, rows, fills=True, total=total)]
    yield Sheet("Scene tracking form", blocks, wide=True, confidential=True)


def hospital_tracking(source: Source) -> Iterator[Sheet]:
    columns = {
        "Notified": 1.9,
        "From": 2.8,
        "Unit": 2.8,
        **source.colors("Category", 0.8),
        "Notes": 4,
        "Tag": 2.2,
        "Name or alias": 3.6,
    }
    columns |= {"Arrived": 1.9, "Diagnosis": 4, "Disposition": 2.6}
    trips = source.context.fold(Trips) if source.context else Trips()
    for hospital in source.each_of({*trips.walk_ins, *(each.passage.hospital for each in source.carried)}):
        carried = [each for each in source.carried if hospital and each.passage.hospital == hospital.id]
        rows: list[Row] = [_received(each, source, trips) for each in carried]
        stays = Ledger(source.context).census(hospital.id).stays if source.context and hospital else ()
        counted = tally(each for each in stays if each.is_walk_in and not each.way)
        if counted.total:
            rows.append((None, "Walk-ins", None, *source.figures(counted), "Counted, with no record", *[None] * 5))
        total = (None, "Total", None, *source.figures(_tally(carried) + counted if hospital else None), *[None] * 6)
        blocks: list[Block] = [
            Fields({"Hospital": hospital.name if hospital else None, "Incident": source.place}),
            Fields(
                {"Date": source.day(source.began), "Hospital telephone": hospital.phone if hospital else None}
                | {**_SIGNED, "Red Cross liaison": None},
                across=5,
            ),
            Table(columns, rows, fills=True, total=total),
        ]
        title = joined("Hospital tracking form", hospital.name if hospital else None, by=": ")
        yield Sheet(title, blocks, wide=True, confidential=True)


def _received(carried: Carried, source: Source, trips: Trips) -> Row:
    one, passage = carried
    trip = trips.by_id.get(passage.trip or "")
    start = source.name(passage.origin) or passage.scene or ("Main scene" if passage.trip else "Walk-in")
    outcome = one.disposition if one.hospital == passage.hospital else "transferred"
    return (
        *(
            trip.leg.event.at if trip else None,
            start,
            passage.unit,
            *_ticks(passage.category, source),
            _notes(one),
            one.tag,
        ),
        *(who(one), passage.arrived_at or "En route", one.diagnosis, outcome and outcome.replace("-", " ")),
    )


def reconciliation(source: Source) -> Iterator[Sheet]:
    context = source.context
    columns = {"Hospital": 7, **colors("Last offered", 1, source.asked)}
    for heading in ("Sent from the scene", "Walk-ins", "Received, by the log", "Hospital's own count"):
        columns |= source.colors(heading, 1)
    columns["Agrees"] = 1.7
    blanks = [None] * (len(columns) - 1)
    rows: list[Row] = [(each.name, *blanks) for each in source.roll]
    total: Row = ("Total", *blanks)
    gaps: list[Row] = []
    if context:
        ledger = Ledger(context)
        found = [
            (row, ledger.report(row.hospital))
            for row in reconcile(context)
            if source.wants(row.hospital)
            and (row.hospital in context.incident.alerted or row.hospital in context.fold(Trips).hospitals())
        ]
        tallies = [(row.sent, row.walk_ins, row.received, row.reported) for row, _ in found]
        rows = [
            (
                row.name,
                *figures(report.fact.counts if report else None, source.asked),
                *_side_by_side(four, source),
                row.balanced,
            )
            for (row, report), four in zip(found, tallies, strict=True)
        ]
        offered = Tally.sum(report.fact.counts for _, report in found if report)
        sums = [Tally.sum(four[column] or Tally() for four in tallies) for column in range(4)]
        total = (
            "Total",
            *figures(offered, source.asked),
            *_side_by_side(sums, source),
            all(row.balanced for row, _ in found),
        )
        gaps = [(row.name, gap) for row, _ in found for gap in row.gaps]
    blocks: list[Block] = [
        *source.heading({"Scene coordinator": None, "Net Control": None}),
        Table(columns, rows, least=0 if context else 1, total=total),
        Text("Received is arrivals and walk-ins, less those transferred out.", quiet=True),
        *([Table({"Hospital": 7, "What differs": 21}, gaps, "Discrepancies", least=3)] * bool(gaps or not context)),
    ]
    yield Sheet("Capability and transport reconciliation", blocks, wide=True)


def _side_by_side(tallies: Sequence[Tally | None], source: Source) -> list[Value]:
    return [figure for each in tallies for figure in source.figures(each)]
