"""Task forces and single vehicles, ordered from a district's run card."""

from typing import Annotated

from pydantic import Field

from cmed_schemas.access import CONTROL_POINTS, SCENE
from cmed_schemas.base import CommaList, Label, Numeric, OptionalLabel, OptionalText, Slug
from cmed_schemas.features.region.inventory import Force
from cmed_schemas.features.resources.deployments import ASKERS, WATCHERS, Asking, Dispatched, Moved, Requested, Step
from cmed_schemas.messages import IncidentCommand, Offered, command, event

Hours = Annotated[float, Field(ge=1, le=336), Numeric]


@event("taskforce.requested", seen_by=WATCHERS)
class TaskForceRequested(Requested):
    """Task forces, or single vehicles, were asked for."""

    kind: Force
    hours: float | None = None

    @property
    def what(self) -> str:
        return self.kind.in_words


class TaskForceFact(Moved):
    pass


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


@command("request-task-force", by=ASKERS, yields=TaskForceRequested)
class RequestTaskForce(Asking):
    """Ask for task forces, or for single ambulances, buses or communication units."""

    offered = Offered(rank=11, if_region=lambda region: region.resources.task_forces)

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


@command("stand-down-task-force", by=CONTROL_POINTS, yields=TaskForceProgressed)
class StandDownTaskForce(IncidentCommand):
    """Record that a task force or a single vehicle was told to turn back, since its incident has closed."""

    task_force: Slug
