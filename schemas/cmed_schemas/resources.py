"""Trailers and task forces, sent through the fire districts' control points."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from cmed_schemas.access import CONTROL_POINTS, READERS, SCENE
from cmed_schemas.attention import BoardView, ProcedureView
from cmed_schemas.base import (
    CommaList,
    Count,
    IncidentId,
    Label,
    LoggedAsset,
    Model,
    Numeric,
    OptionalLabel,
    OptionalText,
    RegionId,
    Slug,
    Word,
)
from cmed_schemas.holdings import Force
from cmed_schemas.incidents import IncidentType, Location
from cmed_schemas.messages import (
    Command,
    Fact,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Mode,
    Names,
    Query,
    command,
    event,
    query,
)
from cmed_schemas.words import counted, noted, sentence

WATCHERS = READERS | CONTROL_POINTS
ASKERS = SCENE | CONTROL_POINTS

Hours = Annotated[float, Field(ge=1, le=336), Numeric]
Supplies = Annotated[dict[Label, Count], Field(max_length=200)]


class Step(Word):
    """Where a trailer or a task force stands in one incident."""

    STANDBY = "standby"
    DISPATCHED = "dispatched"
    ACKNOWLEDGED = "acknowledged"
    DECLINED = "declined"
    SILENT = "silent"
    ASSEMBLED = "assembled"
    EN_ROUTE = "en-route"
    ON_SCENE = "on-scene"
    RELEASED = "released"
    CLEARED = "cleared"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"convoy": "en-route", "staged": "on-scene", "en route": "en-route", "on scene": "on-scene"}

    @property
    def in_words(self) -> str:
        said = {
            "standby": "is on standby",
            "silent": "did not answer",
            "dispatched": "was dispatched",
            "released": "was released",
        }
        return said.get(self) or (f"is {self.replace('-', ' ')}" if "-" in self else self.value)


class DistrictFact(IncidentFact):
    district: str | None

    @property
    def districts(self) -> tuple[str, ...]:
        return (self.district,) if self.district else ()


class Situated(Model):
    """All that a control point is told of an incident."""

    town: str | None
    type: IncidentType
    location: Location
    level: int | None
    patients: int | None
    """The estimate."""


@event("district.notified", seen_by=WATCHERS)
class DistrictNotified(DistrictFact, Situated):
    """A control point was told of an incident in its district, or that its level has changed."""

    name: str

    def told(self, _name: Names) -> str:
        return f"{self.name} was told of the incident in {self.town}" + (
            f", level {self.level}." if self.level else "."
        )


class Requested(DistrictFact, Situated):
    request: str
    count: int
    agency: str
    respond_to: str
    channel: str | None = None
    information: str | None = None

    @property
    def what(self) -> str:
        raise NotImplementedError

    def told(self, _name: Names) -> str:
        asks = f"{self.agency} asks for {counted(self.count, self.what)} at {sentence(self.respond_to)}"
        return asks + noted("Channel", self.channel) + noted("Also", self.information)


@event("trailer.requested", seen_by=WATCHERS)
class TrailerRequested(Requested):
    """Trailers were asked for, with the policy's seven items."""

    through: str | None = None
    """The fire department that asks for a service that it does not run."""
    region: str | None = None
    """The neighbour that is asked, when this region has run out."""

    @property
    def what(self) -> str:
        return "trailer"


@event("taskforce.requested", seen_by=WATCHERS)
class TaskForceRequested(Requested):
    """Task forces, or single vehicles, were asked for."""

    kind: Force
    hours: float | None = None

    @property
    def what(self) -> str:
        return self.kind.in_words


class Moved(DistrictFact):
    asset: LoggedAsset
    name: str
    step: Step
    request: str | None = None
    home: str | None = None
    """The district that it belongs to."""
    travel_minutes: float | None = None
    reason: str | None = None
    contacts: tuple[str, ...] = ()

    @property
    def districts(self) -> tuple[str, ...]:
        return tuple(each for each in (self.district, self.home) if each)

    @property
    def summons(self) -> tuple[str, ...]:
        return self.contacts

    def told(self, _name: Names) -> str:
        return f"{self.name} {self.step.in_words}.{noted('Reason', self.reason)}"


class Dispatched(Moved):
    respond_to: str
    channel: str | None = None

    def told(self, _name: Names) -> str:
        return f"{self.name} is to respond to {sentence(self.respond_to)}{noted('Channel', self.channel)}"


class TrailerFact(Moved):
    pass


class TaskForceFact(Moved):
    pass


@event("trailer.dispatched", seen_by=WATCHERS)
class TrailerDispatched(TrailerFact, Dispatched):
    """A host was told to bring its trailer. No other incident can now have it."""


@event("trailer.progressed", seen_by=WATCHERS)
class TrailerProgressed(TrailerFact):
    """A trailer was put on standby, or took a step between its dispatch and its release."""


@event("trailer.cleared", seen_by=WATCHERS)
class TrailerCleared(TrailerFact):
    """A trailer left the incident, in or out of service."""

    in_service: bool
    supplies_used: dict[str, int]

    def told(self, _name: Names) -> str:
        used = ", ".join(f"{number} {item}" for item, number in self.supplies_used.items())
        return f"{self.name} cleared, {'in' if self.in_service else 'out of'} service.{noted('Used', used)}"


@event("trailer.serviced", seen_by=WATCHERS)
class TrailerServiced(Fact):
    """A trailer was restocked and is in service, or was taken out of service."""

    incident: str | None
    asset: LoggedAsset
    name: str
    in_service: bool
    reason: str | None = None
    home: str | None = None

    @property
    def districts(self) -> tuple[str, ...]:
        return (self.home,) if self.home else ()

    def told(self, _name: Names) -> str:
        return f"{self.name} is {'back in' if self.in_service else 'out of'} service.{noted('Reason', self.reason)}"


@event("taskforce.ordered", seen_by=WATCHERS)
class TaskForceOrdered(TaskForceFact, Dispatched):
    """A task force or a single vehicle was ordered from the run card, and its home CMED told."""

    kind: Force
    hours: float | None = None


@event("taskforce.progressed", seen_by=WATCHERS)
class TaskForceProgressed(TaskForceFact):
    """A task force took a step between its order and its release."""

    leader: str | None = None
    units: tuple[str, ...] = ()
    hours: float | None = None


class Asking(IncidentCommand):
    agency: Label
    """The department or agency that asks."""
    town: OptionalLabel = None
    """The default is the incident's. It decides the control point."""
    respond_to: OptionalLabel = None
    """The default is the staging place, or else the scene."""
    channel: OptionalLabel = None
    """The incident's radio channel."""
    information: OptionalText = None
    """Such as hazards and closed roads. The default is the METHANE report's."""


@command("request-trailer", by=ASKERS, yields=TrailerRequested)
class RequestTrailer(Asking):
    """Ask the district's control point for trailers. The type, level and place come from the incident."""

    count: Annotated[int, Field(ge=1, le=50), Numeric] | None = None
    """The default is one for each 100 patients."""
    fire_department: bool = True
    """False for a service that no fire department runs."""
    through: OptionalLabel = None
    """The local fire department, through which such a service must ask."""
    region: RegionId | None = None
    """A neighbour to ask instead, when this region has none left."""


@command("stand-by-trailer", by=CONTROL_POINTS, yields=TrailerProgressed)
class StandByTrailer(IncidentCommand):
    """Warn a host that its trailer may be needed. That does not hold it for this incident."""

    trailer: Slug | None = None
    """The default is the closest that is not on standby yet."""


@command("dispatch-trailer", by=CONTROL_POINTS, yields=TrailerDispatched)
class DispatchTrailer(IncidentCommand):
    """Send a trailer for the oldest request that is not filled. Its host and the regional director are told."""

    trailer: Slug | None = None
    """The default is the closest in service."""
    request: OptionalLabel = None
    """The request to fill, in place of the oldest."""


@command("advance-trailer", by=ASKERS, yields=TrailerProgressed)
class AdvanceTrailer(IncidentCommand):
    """Record the host's answer, or that the trailer is en route or on scene."""

    trailer: Slug
    step: Step
    """acknowledged, declined, en-route or on-scene."""
    reason: OptionalText = None
    """Required to skip a step."""


@command("release-trailer", by=SCENE, yields=TrailerProgressed)
class ReleaseTrailer(IncidentCommand):
    """Record that the commander has released a trailer, on scene or still on its way."""

    trailer: Slug


@command("clear-trailer", by=CONTROL_POINTS, yields=TrailerCleared)
class ClearTrailer(IncidentCommand):
    """Record that a released trailer has left, and what was used. It is still taken after the closing."""

    trailer: Slug
    in_service: bool
    supplies_used: Supplies = Field(default_factory=dict)


@command("service-trailer", by=CONTROL_POINTS, yields=TrailerServiced)
class ServiceTrailer(Command):
    """Put a restocked trailer back in service, or take one out."""

    trailer: Slug
    in_service: bool = True
    reason: OptionalText = None
    incident: IncidentId | None = None
    """With a drill or test, it changes that exercise's own trailer. Otherwise it is real."""


@command("request-task-force", by=ASKERS, yields=TaskForceRequested)
class RequestTaskForce(Asking):
    """Ask for task forces, or for single ambulances, buses or communication units."""

    kind: Force
    count: Annotated[int, Field(ge=1, le=50), Numeric] = 1
    hours: Hours | None = None
    """The operational period that crews should expect."""


@command("order-task-force", by=CONTROL_POINTS, yields=TaskForceOrdered)
class OrderTaskForce(IncidentCommand):
    """Order from the district's run card, for the oldest request that can be filled."""

    task_force: Slug | None = None
    """The default is the closest of the right kind that has not been used."""
    request: OptionalLabel = None
    """The request to fill, in place of the oldest."""


@command("advance-task-force", by=ASKERS, yields=TaskForceProgressed)
class AdvanceTaskForce(IncidentCommand):
    """Record its answer, or that it has assembled, is in convoy or has reached staging."""

    task_force: Slug
    step: Step
    """acknowledged, declined, assembled, en-route or on-scene. The step that it is at amends its details."""
    leader: OptionalLabel = None
    """Required when a task force has assembled."""
    units: Annotated[tuple[Label, ...], CommaList, Field(max_length=10)] = ()
    """Its vehicles, which staging then expects."""
    hours: Hours | None = None
    """Its operational period, counted from its arrival."""
    reason: OptionalText = None
    """Required to skip a step, or for a task force of other than five ambulances."""


@command("release-task-force", by=SCENE, yields=TaskForceProgressed)
class ReleaseTaskForce(IncidentCommand):
    """Send a task force or a single vehicle home."""

    task_force: Slug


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
