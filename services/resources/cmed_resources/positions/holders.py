"""Who holds each position, their checklists, and what is written in the worksheets."""

import re
from collections.abc import Mapping
from typing import TypeVar

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_resources.positions import sheets
from cmed_schemas.access import Role
from cmed_schemas.features.positions import (
    AssignPosition,
    Blank,
    FilledRow,
    FillWorksheet,
    Holder,
    ListPositions,
    ListWorksheets,
    Position,
    PositionAssigned,
    PositionRow,
    PositionsView,
    TaskRow,
    TaskTicked,
    TickTask,
    ValueKind,
    Worksheet,
    WorksheetFilled,
    WorksheetRow,
    WorksheetsView,
)
from cmed_schemas.problems import Forbidden, Invalid, NotFound
from cmed_schemas.words import listed, suggestion

T = TypeVar("T")


def _one_of(known: Mapping[str, T], given: str, what: str) -> T:
    if given not in known:
        raise NotFound(f"There is no {what} {given}.{suggestion(given, known) or f' There are: {listed(known)}.'}")
    return known[given]


def _hospital_of(role: Role, hospital: str | None, context: CommandContext) -> str | None:
    """Whose copy of a sheet it is. A dispatcher may write in any role's."""
    if context.account.role not in {role, Role.DISPATCHER}:
        raise Forbidden(f"That sheet is for the role {role}. Ask the dispatcher to enter it.")
    if (role is Role.HOSPITAL) != bool(hospital):
        raise Invalid.field(
            "hospital", f"is {'required' if role is Role.HOSPITAL else 'only'} for a hospital's radio operator."
        )
    return hospital and context.directory.hospital(hospital).id


@decides
def assign(command: AssignPosition, context: CommandContext) -> PositionAssigned:
    position = _one_of(sheets.positions(), command.position, "position")
    return PositionAssigned(
        **command.model_dump(include={"person", "agency", "relieved"}),
        incident=context.incident.id,
        position=position.id,
        name=position.name,
        hospital=_hospital_of(position.role, command.hospital, context),
    )


@decides
def tick(command: TickTask, context: CommandContext) -> TaskTicked:
    lists = {each.id: (each.role, each.checklist) for each in sheets.positions().values()}
    lists |= {each.id: (Role.SCENE, each.tasks) for each in sheets.worksheets().values()}
    role, tasks = _one_of(lists, command.sheet, "position or worksheet")
    return TaskTicked(
        incident=context.incident.id,
        sheet=command.sheet,
        task=command.task,
        text=_one_of(tasks, command.task, "task"),
        hospital=_hospital_of(role, command.hospital, context),
        done=command.done,
    )


def _tasks(sheet: str, tasks: Mapping[str, str], hospital: str | None, context: QueryContext) -> tuple[TaskRow, ...]:
    ticks = (entry for entry in context.all(TaskTicked) if (entry.fact.sheet, entry.fact.hospital) == (sheet, hospital))
    at = {entry.fact.task: entry.event.at if entry.fact.done else None for entry in ticks}
    return tuple(TaskRow(id=task, text=text, at=at.get(task)) for task, text in tasks.items())


def _holders(position: Position, context: QueryContext) -> tuple[Holder, ...]:
    holders: list[Holder] = []
    for entry in (entry for entry in context.all(PositionAssigned) if entry.fact.position == position.id):
        fact = entry.fact
        for n, holder in enumerate(holders):
            displaced = holder.person.casefold() == fact.person.casefold() or not (position.several or fact.relieved)
            if displaced and holder.until is None and holder.hospital == fact.hospital:
                holders[n] = holder.model_copy(update={"until": entry.event.at})
        if not fact.relieved:
            holders.append(
                Holder(person=fact.person, agency=fact.agency, hospital=fact.hospital, since=entry.event.at, until=None)
            )
    return tuple(holders)


@answers
def positions(query: ListPositions, context: QueryContext) -> PositionsView:
    hospital = query.hospital or context.account.hospital
    rows = (
        PositionRow(
            position=each,
            holders=_holders(each, context),
            tasks=_tasks(each.id, each.checklist, hospital if each.role is Role.HOSPITAL else None, context),
        )
        for each in sheets.positions().values()
    )
    return PositionsView(items=tuple(rows), offers=context.offers(AssignPosition, TickTask))


def _value(blank: Blank, text: str | None, context: CommandContext) -> str | None:
    if text is None or blank.kind is ValueKind.TEXT:
        return text
    if blank.kind is ValueKind.NUMBER:
        if not re.fullmatch("[0-9]{1,6}", text):
            raise Invalid.field(f"values.{blank.id}", "should be a whole number.")
        return str(int(text))
    if text.lower() == "now":
        return context.region.clock(context.at)
    if not (clock := re.fullmatch("([01]?[0-9]|2[0-3])[:.]?([0-5][0-9])", text)):
        raise Invalid.field(f"values.{blank.id}", "should be a time on the 24-hour clock, such as 14:50, or now.")
    return f"{int(clock[1]):02}:{clock[2]}"


@decides
def fill(command: FillWorksheet, context: CommandContext) -> WorksheetFilled:
    sheet = _one_of(sheets.worksheets(), command.sheet, "worksheet")
    table = _one_of({each.id: each for each in sheet.tables}, command.table, "table") if command.table else None
    blanks = {each.id: each for each in (table.columns if table else sheet.blanks)}
    for given in (each for each in command.values if each not in blanks):
        tables = f" Its tables are: {listed(each.id for each in sheet.tables)}." if sheet.tables and not table else ""
        raise Invalid.field(f"values.{given}", f"is not asked for here. Give: {listed(blanks) or 'nothing'}.{tables}")
    return WorksheetFilled(
        incident=context.incident.id,
        sheet=sheet.id,
        name=table.name if table else sheet.name,
        table=table and table.id,
        row=(command.row or context.new_id("row")) if table else None,
        values={blank: _value(blanks[blank], text, context) for blank, text in command.values.items()},
    )


def written(sheet: Worksheet, context: QueryContext) -> WorksheetRow:
    entries = [entry for entry in context.all(WorksheetFilled) if entry.fact.sheet == sheet.id]
    parts: dict[tuple[str | None, str], FilledRow] = {}
    for entry in entries:
        fact = entry.fact
        before = parts.get((fact.table, fact.row or "")) or FilledRow(id=fact.row or "", at=entry.event.at, values={})
        values = {blank: text for blank, text in (before.values | fact.values).items() if text is not None}
        parts[fact.table, before.id] = before.model_copy(update={"values": values})
    return WorksheetRow(
        worksheet=sheet,
        started_at=entries[0].event.at if entries else None,
        values=parts[None, ""].values if (None, "") in parts else {},
        tables={
            each.id: tuple(row for (table, _), row in parts.items() if table == each.id and row.values)
            for each in sheet.tables
        },
        tasks=_tasks(sheet.id, sheet.tasks, None, context),
    )


@answers
def worksheets(query: ListWorksheets, context: QueryContext) -> WorksheetsView:
    known = sheets.worksheets()
    shown = [_one_of(known, query.sheet, "worksheet")] if query.sheet else known.values()
    return WorksheetsView(
        items=tuple(written(each, context) for each in shown), offers=context.offers(FillWorksheet, TickTask)
    )
