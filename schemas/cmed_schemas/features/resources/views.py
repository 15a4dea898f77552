"""An incident's trailers and task forces as a board shows them, and a control point's screen."""

from datetime import datetime
from typing import Literal

from cmed_schemas.access import CONTROL_POINTS
from cmed_schemas.attention import BoardView, ProcedureView
from cmed_schemas.base import Model
from cmed_schemas.features.region.inventory import Force
from cmed_schemas.features.resources.deployments import WATCHERS, Moved, Requested, Situated, Step
from cmed_schemas.messages import IncidentQuery, Mode, Query, Shown, query


class Offer(Model):
    id: str
    name: str
    phone: str | None
    travel_minutes: float | None


class RequestRow(Situated):
    id: str
    what: str
    count: int
    unfilled: int
    agency: str
    through: str | None
    respond_to: str
    channel: str | None
    information: str | None
    district: str | None
    region: str | None
    at: datetime
    choices: tuple[Offer, ...]
    """What could fill it, closest first. None is offered to another district's control point."""


class DeploymentRow(Model):
    id: str
    name: str
    family: Literal["trailer", "task-force"]
    kind: Force | None
    request: str | None
    phone: str | None
    also_tell: tuple[str, ...]
    """Until it sets out: a reminder for each person who should know, and whom no message can reach."""
    step: Step
    steps: dict[Step, datetime]
    next_steps: tuple[Step, ...]
    expected_at: datetime | None
    overdue: bool
    stand_down: bool = False
    """Its incident has closed, and it has not been told."""
    leader: str | None
    units: tuple[str, ...]
    period_ends_at: datetime | None
    supplies_used: dict[str, int]
    offers: tuple[str, ...]
    """The commands about it that are in order now, and that this account may send."""


class ResourcesView(ProcedureView):
    incident: str
    mode: Mode
    open: bool
    situation: Situated
    district: str | None
    suggested_trailers: int
    neighbours: dict[str, str]
    """The names of the regions that can be asked, by id."""
    requests: tuple[RequestRow, ...]
    items: tuple[DeploymentRow, ...]


@query("resources", "GET /incidents/{incident}/resources", answer=ResourcesView, by=WATCHERS)
class ShowResources(IncidentQuery):
    """The incident's requests, trailers and task forces."""

    shown = Shown(rank=11, after=(Requested, Moved))


class TrailerRow(Model):
    id: str
    name: str
    district: str | None
    phone: str | None
    in_service: bool
    incident: str | None
    """The actual incident that has it."""
    reason: str | None
    to_restock: dict[str, int]


class ControlPointView(BoardView):
    name: str
    items: tuple[ResourcesView, ...]
    """The incidents in the district or using its trailers, newest first, until all that was sent is back."""
    trailers: tuple[TrailerRow, ...]


@query("control-point", "GET /control-point", answer=ControlPointView, by=CONTROL_POINTS)
class ShowControlPoint(Query):
    """A control point's whole screen, with nothing about patients. A dispatcher sees every district's."""
