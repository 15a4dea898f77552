"""The scene's positions and their checklists, and the worksheets."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import EVERYONE, HOSPITALS, RESPONDERS, SCENE, Role
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import (
    BlankIsAbsent,
    CommaList,
    HospitalId,
    Label,
    LoggedHospital,
    Model,
    OptionalLabel,
    OptionalText,
    Slug,
    Word,
)
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
    ForOwnHospital,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Query,
    Routine,
    Scope,
    Shown,
    View,
    command,
    event,
    query,
)
from cmed_schemas.words import noted, sentence

Values = Annotated[dict[Slug, OptionalText], Field(min_length=1, max_length=50)]


class Position(Model):
    """A job, and what its holder is shown."""

    id: Slug
    name: Label
    role: Role = Role.SCENE
    several: bool = False
    """More than one person may hold it."""
    views: Annotated[tuple[str, ...], CommaList] = ()
    worksheets: Annotated[tuple[Slug, ...], CommaList] = ()
    checklist: dict[Slug, str] = Field(default_factory=dict)


class ValueKind(Word):
    TEXT = "text"
    NUMBER = "number"
    TIME = "time"


class Blank(Model):
    id: Slug
    name: Label
    kind: ValueKind = ValueKind.TEXT


class Table(Model):
    id: Slug
    name: Label
    columns: tuple[Blank, ...]


class Worksheet(Model):
    """What a worksheet asks for that no other command records."""

    id: Slug
    name: Label
    views: Annotated[tuple[str, ...], CommaList] = ()
    """The views that hold the rest of it."""
    blanks: tuple[Blank, ...] = ()
    tables: tuple[Table, ...] = ()
    tasks: dict[Slug, str] = Field(default_factory=dict)


@event("position.assigned", voided_by=RESPONDERS)
class PositionAssigned(IncidentFact):
    """Someone took a position, or left it."""

    position: str
    name: str
    person: str
    agency: str | None = None
    hospital: LoggedHospital | None = None
    relieved: bool = False

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, _name: Names) -> str:
        return f"{self.name}: {self.person}{' is relieved' * self.relieved}.{noted('Agency', self.agency)}"


@event("task.ticked", voided_by=RESPONDERS)
class TaskTicked(IncidentFact):
    """A line of a position's checklist or of a worksheet was done."""

    sheet: str
    task: str
    text: str
    hospital: LoggedHospital | None = None
    done: bool = True

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, _name: Names) -> str:
        return f"{'Done' if self.done else 'Not done after all'}: {sentence(self.text)}"


@event("worksheet.filled", voided_by=SCENE)
class WorksheetFilled(IncidentFact):
    """Blanks of a worksheet, or a row of one of its tables, were written."""

    sheet: str
    name: str
    table: str | None = None
    row: str | None = None
    values: dict[str, str | None]

    def describe(self, _name: Names) -> str:
        return sentence(
            f"{self.name}: " + "; ".join(f"{blank} {value or 'cleared'}" for blank, value in self.values.items())
        )


@command("assign-position", by=RESPONDERS, yields=PositionAssigned)
class AssignPosition(ForOwnHospital, IncidentCommand):
    """Say who holds a position. Where only one can, this relieves whoever did."""

    offered = Offered(Procedure.SCENE, rank=1)

    position: Slug
    person: Label
    agency: OptionalLabel = None
    hospital: Annotated[HospitalId | None, BlankIsAbsent] = None
    """For a hospital's radio operator."""
    relieved: bool = False

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


@command("tick-task", by=RESPONDERS, yields=TaskTicked)
class TickTask(ForOwnHospital, IncidentCommand):
    """Tick a line of a checklist or a worksheet, which notes its time."""

    routine = Routine(roles=HOSPITALS)

    sheet: Slug
    """A position or a worksheet."""
    task: Slug
    hospital: Annotated[HospitalId | None, BlankIsAbsent] = None
    done: bool = True

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


@command("fill-worksheet", by=SCENE, yields=WorksheetFilled)
class FillWorksheet(IncidentCommand):
    """Write in a worksheet. Every reader of the incident sees it, so it must name no patient."""

    routine = Routine(roles=SCENE)

    sheet: Slug
    values: Values
    """By blank or column. A time is HH:MM, or `now`. An empty value clears it."""
    table: Slug | None = None
    row: Slug | None = None
    """A row to amend or, from an offline client, the id for a new one."""


class Holder(Model):
    person: str
    agency: str | None
    hospital: str | None
    since: datetime
    until: datetime | None


class TaskRow(Model):
    id: str
    text: str
    at: datetime | None


class PositionRow(Model):
    position: Position
    holders: tuple[Holder, ...]
    """Past and present."""
    tasks: tuple[TaskRow, ...]


class PositionsView(ProcedureView):
    items: tuple[PositionRow, ...]


@query("positions", "GET /incidents/{incident}/positions", answer=PositionsView)
class ListPositions(IncidentQuery):
    """Each position, who holds it, its checklist and its tools."""

    shown = Shown(rank=17, after=(PositionAssigned,))

    hospital: HospitalId | None = None
    """Whose radio operator's checklist. The default is the account's own hospital."""


class FilledRow(Model):
    id: str
    at: datetime
    values: dict[str, str]


class WorksheetRow(Model):
    worksheet: Worksheet
    started_at: datetime | None
    values: dict[str, str]
    tables: dict[str, tuple[FilledRow, ...]]
    tasks: tuple[TaskRow, ...]


class WorksheetsView(ProcedureView):
    items: tuple[WorksheetRow, ...]


@query("worksheets", "GET /incidents/{incident}/worksheets", answer=WorksheetsView)
class ListWorksheets(IncidentQuery):
    """The thirteen worksheets, each with its layout and what has been written."""

    sheet: Slug | None = None


class Sheets(View):
    positions: tuple[Position, ...]
    worksheets: tuple[Worksheet, ...]


@query("sheets", "GET /sheets", answer=Sheets, by=EVERYONE)
class ShowSheets(Query):
    """What each job sheet and worksheet asks for."""
