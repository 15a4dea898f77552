"""The parts of the worksheets that come from the scene's other views."""

from collections.abc import Iterator

from cmed_model.ledger import Ledger
from cmed_records.paperwork.forms.source import Source, colors, figures, joined
from cmed_records.paperwork.forms.tracking import who
from cmed_records.paperwork.pdf.blocks import Block, Fields, Row, Table, Text, Value
from cmed_schemas.features.air import AirView
from cmed_schemas.features.assessment import AssessmentView
from cmed_schemas.features.capacity import CapacityView
from cmed_schemas.features.field import DeathsView, Stage, TaggedView, TriageView
from cmed_schemas.features.incidents.declaring import SizeUpFact
from cmed_schemas.features.positions import PositionRow, PositionsView, Sheets
from cmed_schemas.features.staging import AccountabilityView, CrewCount, StagingView, UnitClass, UnitRow, UnitState
from cmed_schemas.triage import Tally

CHECKS_ACROSS = 6
NEAREST_HELIPADS = 4


def _colors(source: Source) -> dict[str, float]:
    return {each.title(): 1.0 for each in source.categories}


def _units(source: Source) -> tuple[UnitRow, ...]:
    return view.items if (view := source.view(StagingView)) else ()


def _class(unit: UnitRow) -> str:
    return unit.unit_class.upper() if unit.unit_class in {UnitClass.ALS, UnitClass.BLS} else unit.unit_class


def _assignment(unit: UnitRow) -> str:
    return joined(*unit.assignments, "transport" * (unit.state is UnitState.TRANSPORTING))


def jobs(source: Source) -> tuple[PositionRow, ...]:
    if view := source.view(PositionsView):
        return view.items
    sheets = source.view(Sheets)
    return tuple(PositionRow(position=each, holders=(), tasks=()) for each in (sheets.positions if sheets else ()))


def triage_totals(source: Source) -> Iterator[Block]:
    rows: list[Row] = []
    if context := source.context:
        counts = {each.fact.triage: each.event.at for each in reversed(source.all(SizeUpFact)) if each.fact.triage}
        rows = [(at, *source.figures(tally), None) for tally, at in reversed(counts.items())]
        sent = Ledger(context).sent.total
        rows.append(("Latest", *source.figures(context.incident.size_up.triage), sent))
    yield Table({"Time": 1.5, **_colors(source), "Transported": 1.5}, rows, "Patients", least=3)


def assignments(source: Source) -> Iterator[Block]:
    rows = [(each.unit, joined(*each.assignments), each.state) for each in _units(source)]
    yield Table({"Unit": 2, "Assignment": 4, "Now": 1.5}, rows, "Units", least=8)


def hospitals(source: Source) -> Iterator[Block]:
    view = source.view(CapacityView)
    rows = [
        (
            joined(row.name, "closed" * row.closed),
            *figures(row.reported, source.asked),
            (row.en_route + row.received).total,
        )
        for row in (view.items if view else ())
        if row.alerted or (row.en_route + row.received).total
    ]
    columns = {"Hospital": 6, **colors("Can take", 1, source.asked), "En route and received": 2}
    yield Table(columns, rows, "Hospital capability", least=8, fills=True)


def triage_teams(source: Source) -> Iterator[Block]:
    view = source.view(TriageView)
    teams = view.items if view else ()
    rows = [(each.team, each.at, *source.figures(each.counts), each.counts.total, each.note) for each in teams]
    whole = view.total if view and teams else None
    total = ("Total", None, *source.figures(whole), whole.total if whole else None, None)
    columns = {"Team": 2.5, "Time": 1.2, **_colors(source), "Total": 1, "Notes": 4}
    yield Table(columns, rows, "Triage team reports", fills=True, total=total)


def deaths(source: Source) -> Iterator[Block]:
    found = view.items if (view := source.view(DeathsView)) else ()
    rows = [(each.number, each.at, each.sex, each.tag, each.place, each.description, each.condition) for each in found]
    columns = {"No.": 0.8, "Time": 1.2, "Sex": 1.6, "Tag": 1.6, "Where": 3, "Description": 3.5, "Condition": 3.5}
    yield Table(columns, rows, "Remains: describe what you see, and move nothing", fills=True)
    people, agencies = dict.fromkeys(each.by for each in found), dict.fromkeys(each.agency for each in found)
    yield Fields({"Completed by": joined(*people), "Agency": joined(*agencies)})


def in_treatment(source: Source) -> Iterator[Block]:
    tagged = view.items if (view := source.view(TaggedView)) else ()
    groups = {
        "In treatment": [each for each in tagged if not each.hospital and each.stage is Stage.TREATMENT],
        "At loading": [each for each in tagged if not each.hospital and each.stage is Stage.LOADING],
        "Transported": [each for each in tagged if each.trip],
    }
    rows = [
        (name, *source.figures(Tally.of(each.patient.category for each in group) if tagged else None))
        for name, group in groups.items()
    ]
    yield Table({"Where": 3, **_colors(source)}, rows, "Tagged patients", least=3)


def treatment_log(source: Source) -> Iterator[Block]:
    tagged = view.items if (view := source.view(TaggedView)) else ()
    rows = [
        (
            *(each.patient.tag, each.patient.name, each.patient.category, each.priority),
            joined(each.patient.complaint, len(each.categories) > 1 and f"triaged {' then '.join(each.categories)}"),
            *(each.tagged_at, each.left_at),
        )
        for each in tagged
    ]
    yield Fields({"Treatment team": "All" if rows else None})
    columns = {"Tag": 1.8, "Name": 3, "Status": 1.3, "Priority": 1.2, "Notes": 4, "Tagged": 1.2, "To transport": 1.4}
    yield Table(columns, rows, fills=True)


def transported(source: Source) -> Iterator[Block]:
    rows = [
        (one.tag, who(one), trip.category, source.name(trip.hospital), trip.unit, trip.departed_at)
        for one, trip in source.from_the_scene
    ]
    yield Fields({"Hospital, if this sheet is for one": source.name(source.hospital), "Patients": len(rows) or None})
    yield Table(
        {"Tag": 1.8, "Name or alias": 3, "Status": 1.3, "Hospital": 4.4, "Unit": 2.5, "Left": 1.2}, rows, fills=True
    )


def air(source: Source) -> Iterator[Block]:
    view = source.view(AirView)
    zone = view.landing_zone if view else None
    degrees = {"Latitude": zone.lat if zone else None, "Longitude": zone.lon if zone else None}
    yield Fields(
        {"Landing zone": zone.text if zone else None}
        | {name: f"{each:.5f}" if isinstance(each, float) else None for name, each in degrees.items()}
    )
    rows = [
        (each.name, each.nautical_miles, f"{each.bearing:03}°", round(each.flight_minutes))
        for each in (view.items[:NEAREST_HELIPADS] if view else ())
    ]
    columns = {"Hospital": 5, "Nautical miles": 1.5, "True bearing": 1.5, "Minutes": 1.2}
    yield Table(columns, rows, "Nearest helipads", least=3)
    if view and view.requests:
        asked = [(each.asked_at, each.name, each.aircraft, each.step, each.expected_at) for each in view.requests]
        yield Table({"Asked": 1.2, "Service": 5, "Aircraft": 1.3, "Now": 1.6, "Due": 1.2}, asked, "Helicopters")


def staging(source: Source) -> Iterator[Block]:
    rows = [
        (each.in_at, each.unit, each.agency, each.crew, _class(each), _assignment(each), each.out_at)
        for each in _units(source)
    ]
    columns = {"In": 1.1, "Unit": 2.4, "Agency": 2.6, "Crew": 0.9, "Class": 2, "Assignment": 3.2, "Out": 1.1}
    yield Table(columns, rows, "Units", fills=True)


def periods(source: Source) -> Iterator[Block]:
    view = source.view(AssessmentView)
    rows = [(each.period, each.starts_at, each.ends_at, each.objectives) for each in (view.items if view else ())]
    yield Table({"Period": 1, "From": 2, "To": 2, "Objectives": 6}, rows, "Operational periods", least=2)
    commanders = (each.person for row in jobs(source) if row.position.id == "commander" for each in row.holders)
    yield Fields({"Incident commander": joined(*commanders, by=", then ")})


def positions(source: Source) -> Iterator[Block]:
    rows: list[Row] = []
    for row in jobs(source):
        name = row.position.name
        held = [
            (name, each.agency or source.name(each.hospital), each.person, each.since, each.until)
            for each in row.holders
        ]
        rows += held or [(name, None, None, None, None)]
    yield Table({"Position": 4.2, "Agency": 3, "Person": 3.2, "From": 1.1, "Until": 1.1}, rows, least=1, fills=True)


def _heads(count: CrewCount | None) -> Value:
    if count is None:
        return None
    return "Silent" if count.counted is None else joined(str(count.counted), count.expected, by=" of ")


def accountability(source: Source) -> Iterator[Block]:
    checks = view.items if (view := source.view(AccountabilityView)) else ()
    for start in range(0, len(checks) or 1, CHECKS_ACROSS):
        shown = checks[start : start + CHECKS_ACROSS]
        counts = [{each.unit: each for each in check.units} for check in shown]
        spare = [None] * (CHECKS_ACROSS - len(shown))
        rows: list[Row] = [("Time of check", None, None, *(check.at for check in shown), *spare)]
        rows += [
            (
                *(unit.unit, _assignment(unit), unit.state is UnitState.RELEASED),
                *(*(_heads(each.get(unit.unit)) for each in counts), *spare),
            )
            for unit in _units(source)
        ]
        numbers = {f"Check|{start + number + 1}": 1.1 for number in range(CHECKS_ACROSS)}
        columns = {"Unit": 2.6, "Assignment": 2.8, "Released": 1.4, **numbers}
        yield Table(columns, rows, fills=len(checks) <= CHECKS_ACROSS)
    yield Text("Each check gives the heads counted, of those expected.", quiet=True)
    actions = (f"Check {c.check}, {each.unit}: {each.action}" for c in checks for each in c.units if each.action)
    yield Fields({"Action taken": "\n".join(actions)}, lines=4)
