"""The thirteen worksheets: what `worksheets.yaml` asks for, and what other commands have recorded."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from cmed_records.paperwork.forms import scene
from cmed_records.paperwork.forms.source import Source
from cmed_records.paperwork.pdf.blocks import Block, Fields, Row, Sheet, Sketch, Table, Value
from cmed_schemas.features import positions
from cmed_schemas.features.air import ShowAir
from cmed_schemas.features.assessment import ShowAssessment
from cmed_schemas.features.capacity import ShowCapacity
from cmed_schemas.features.field import ListDeaths, ListTagged, ShowTriage
from cmed_schemas.features.patients import ListPatients
from cmed_schemas.features.positions import ListPositions, Sheets, ValueKind, WorksheetRow, WorksheetsView
from cmed_schemas.features.staging import ShowAccountability, ShowStaging
from cmed_schemas.messages import IncidentQuery

Part = Callable[[Source], Iterator[Block]]

_PROSE = {"notes", "hazards", "goals", "strategy", "message", "problem", "priority", "item"}
_ROWS = {"airspace": 1, "aircraft": 3, "special": 3}
_TIMED = {"messages", "counts"}
"""Tables in which a row's time is when it was written."""


@dataclass(frozen=True)
class Layout:
    title: str
    parts: Sequence[Part] = ()
    asks: Sequence[type[IncidentQuery]] = ()
    sketch: str = ""
    confidential: bool = False


LAYOUTS = {
    "mci-1": Layout(
        "Tactical worksheet",
        [scene.triage_totals, scene.assignments, scene.hospitals],
        [ShowStaging, ShowTriage, ShowCapacity],
        "Scene sketch",
    ),
    "mci-2": Layout("Extrication worksheet", sketch="Scene sketch"),
    "mci-3": Layout("Triage worksheet", [scene.triage_teams], [ShowTriage], "Scene sketch"),
    "mci-31": Layout("Fatality worksheet", [scene.deaths], [ListDeaths], "Scene sketch: circle each number", True),
    "mci-4": Layout("Treatment worksheet", [scene.in_treatment], [ListTagged]),
    "mci-41": Layout("Treatment log", [scene.treatment_log], [ListTagged], confidential=True),
    "mci-5": Layout("Transportation worksheet", [scene.transported], [ListPatients], confidential=True),
    "mci-51": Layout("Communications log"),
    "mci-52": Layout("Landing zone worksheet", [scene.air], [ShowAir], "Landing zone sketch"),
    "mci-53": Layout("Staging worksheet", [scene.staging], [ShowStaging]),
    "mci-10": Layout("Incident action plan", [scene.periods], [ShowAssessment, ListPositions], "Scene sketch"),
    "mci-11": Layout("Position assignments", [scene.positions], [ListPositions]),
    "mci-12": Layout("Accountability worksheet", [scene.accountability], [ShowAccountability, ShowStaging]),
}


def _written(code: str, source: Source) -> WorksheetRow:
    if view := source.view(WorksheetsView):
        return next(each for each in view.items if each.worksheet.id == code)
    sheets = source.view(Sheets)
    blank = next(each for each in (sheets.worksheets if sheets else ()) if each.id == code)
    return WorksheetRow(worksheet=blank, started_at=None, values={}, tables={}, tasks=())


def worksheet(code: str, source: Source) -> Iterator[Sheet]:
    layout, written = LAYOUTS[code], _written(code, source)
    sheet = written.worksheet
    blocks: list[Block] = [*source.dated(written.started_at or source.began)]
    prose = {each.name: written.values.get(each.id) for each in sheet.blanks if each.id in _PROSE}
    if short := {each.name: written.values.get(each.id) for each in sheet.blanks if each.id not in _PROSE}:
        blocks.append(Fields(short, across=5))
    if prose:
        blocks.append(Fields(prose, across=2, lines=3))
    if sheet.tasks:
        done = {each.id: each.at for each in written.tasks}
        blocks.append(_two_abreast([(done.get(task), text) for task, text in sheet.tasks.items()]))
    if layout.sketch:
        blocks.append(Sketch(layout.sketch, 40))
    blocks += [block for part in layout.parts for block in part(source)]
    blocks += [_table(each, written, alone=not layout.parts and len(sheet.tables) == 1) for each in sheet.tables]
    yield Sheet(layout.title, blocks, code.upper(), confidential=layout.confidential)


def _table(table: positions.Table, written: WorksheetRow, *, alone: bool) -> Table:
    timed = table.id in _TIMED
    columns: dict[str, float] = {"Time": 1} if timed else {}
    for each in table.columns:
        columns[each.name] = 4 if each.id in _PROSE else 1.8 if each.kind is ValueKind.TEXT else 1
    rows: list[Row] = [
        [*[row.at] * timed, *(row.values.get(each.id) for each in table.columns)]
        for row in written.tables.get(table.id, ())
    ]
    return Table(columns, rows, table.name, least=_ROWS.get(table.id, 5), fills=alone)


def _two_abreast(tasks: Sequence[tuple[Value, Value]]) -> Table:
    half = (len(tasks) + 1) // 2
    rows = [(*left, *right) for left, right in zip(tasks[:half], [*tasks[half:], (None, None)], strict=False)]
    return Table({"Done at": 1, "Task": 3.5, "Done at ": 1, "Task ": 3.5}, rows, "Tasks")
