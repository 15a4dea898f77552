"""Trailers, from a request to their restocking."""

from typing import Annotated

from pydantic import Field

from cmed_schemas.access import CONTROL_POINTS, SCENE
from cmed_schemas.base import (
    Count,
    IncidentId,
    Label,
    LoggedAsset,
    Numeric,
    OptionalLabel,
    OptionalText,
    RegionId,
    Slug,
)
from cmed_schemas.features.resources.deployments import ASKERS, WATCHERS, Asking, Dispatched, Moved, Requested, Step
from cmed_schemas.messages import Command, Fact, IncidentCommand, Names, Offered, Scope, command, event
from cmed_schemas.words import noted

Supplies = Annotated[dict[Label, Count], Field(max_length=200)]


@event("trailer.requested", seen_by=WATCHERS)
class TrailerRequested(Requested):
    """Trailers were asked for, with the policy's seven items."""

    through: str | None = None
    """The fire department that asks for a service that it does not run."""
    region: str | None = None
    """The neighbor that is asked, when this region has run out."""

    @property
    def what(self) -> str:
        return "trailer"


class TrailerFact(Moved):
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

    def describe(self, _name: Names) -> str:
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
    def scope(self) -> Scope:
        return Scope(self.incident)

    @property
    def districts(self) -> tuple[str, ...]:
        return (self.home,) if self.home else ()

    def describe(self, _name: Names) -> str:
        return f"{self.name} is {'back in' if self.in_service else 'out of'} service.{noted('Reason', self.reason)}"


@command("request-trailer", by=ASKERS, yields=TrailerRequested)
class RequestTrailer(Asking):
    """Ask the district's control point for trailers. The type, level and place come from the incident."""

    offered = Offered(rank=9, if_region=lambda region: region.resources.trailers)

    count: Annotated[int, Field(ge=1, le=50), Numeric] | None = None
    """The default is one for each 100 patients."""
    fire_department: bool = True
    """False for a service that no fire department runs."""
    through: OptionalLabel = None
    """The local fire department, through which such a service must ask."""
    region: RegionId | None = None
    """A neighbor to ask instead, when this region has none left."""


@command("stand-by-trailer", by=CONTROL_POINTS, yields=TrailerProgressed)
class StandByTrailer(IncidentCommand):
    """Warn a host that its trailer may be needed. That does not hold it for this incident."""

    offered = Offered(rank=10, if_region=lambda region: region.resources.trailers)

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

    @property
    def scope(self) -> Scope:
        return Scope(self.incident)
