"""Asking for an air ambulance, the landing zone, and the way to each helipad."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model, Numeric, OptionalLabel, OptionalText, Word
from cmed_schemas.features.incidents.declaring import Location
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.features.resources.views import Offer
from cmed_schemas.messages import (
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.reading import FaultAt
from cmed_schemas.speaking import Net
from cmed_schemas.words import counted, noted, sentence

Aircraft = Annotated[int, Field(ge=1, le=20), Numeric]


class AirStep(Word):
    """Where a request for an air ambulance stands."""

    ASKED = "asked"
    COMING = "coming"
    DECLINED = "declined"
    LANDED = "landed"
    CANCELED = "canceled"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"cancelled": "canceled"}


class AirAmbulanceFact(IncidentFact):
    request: str
    name: str
    """Of the service."""
    aircraft: int
    contact: str | None = None

    @property
    def summons(self) -> tuple[str, ...]:
        return (self.contact,) if self.contact else ()


@event("air.requested", voided_by=SCENE)
class AirRequested(AirAmbulanceFact):
    """An air ambulance service was asked for helicopters."""

    service: str | None = None
    """Its id, if the region file lists it."""
    landing_zone: str | None = None
    note: str | None = None

    def describe(self, _name: Names) -> str:
        asked = f"{self.name} is asked for {counted(self.aircraft, 'helicopter')}."
        return asked + noted("Landing zone", self.landing_zone) + noted("Note", self.note)


@event("air.progressed", voided_by=SCENE)
class AirProgressed(AirAmbulanceFact):
    """The service answered or landed, or the request was canceled."""

    step: AirStep
    eta_minutes: float | None = None
    reason: str | None = None

    @property
    def in_words(self) -> str:
        sending = f"is sending {counted(self.aircraft, 'helicopter')}"
        said = {
            AirStep.COMING: f"{sending}, about {counted(self.eta_minutes or 0, 'minute')} out",
            AirStep.DECLINED: "cannot fly",
            AirStep.LANDED: "has landed",
        }
        return f"{self.name} {said.get(self.step, 'is no longer needed')}."

    def describe(self, _name: Names) -> str:
        return self.in_words + noted("Reason", self.reason)

    def spoken(self, net: Net) -> Iterator[str]:
        if self.step is not AirStep.LANDED:
            yield from net.to_the_scene(self.in_words)


@command("request-air-ambulance", by=SCENE, yields=AirRequested)
class RequestAirAmbulance(IncidentCommand):
    """Ask one air ambulance service for helicopters. It finds any that it cannot send itself."""

    offered = Offered(Procedure.SCENE, rank=7)

    service: OptionalLabel = None
    """The default is the one that is already coming, or else the closest. One that is not listed can be named."""
    aircraft: Aircraft = 1
    note: OptionalText = None
    """Such as the radio channel and hazards. It is sent to the service, so it must name no patient."""


@command("advance-air-ambulance", by=SCENE, yields=AirProgressed)
class AdvanceAirAmbulance(IncidentCommand):
    """Record the service's answer, that it has landed, or that it is no longer needed."""

    step: AirStep
    request: OptionalLabel = None
    """It may be left out while only one request is open."""
    eta_minutes: Annotated[float, Field(ge=1, le=600), Numeric] | None = None
    """It must be given for one that is coming."""
    aircraft: Aircraft | None = None
    """How many are coming, if that is not what was asked for."""
    reason: OptionalText = None

    @model_validator(mode="after")
    def _it_is_an_answer(self) -> Self:
        if self.step is AirStep.ASKED:
            raise FaultAt(("step",), "should be coming, declined, landed or canceled")
        if self.step is AirStep.COMING and self.eta_minutes is None:
            raise FaultAt(("eta_minutes",), "is required when it is coming")
        return self


@event("landing.placed", voided_by=SCENE)
class LandingZonePlaced(IncidentFact):
    """The landing zone was chosen."""

    location: Location

    def describe(self, _name: Names) -> str:
        return f"The landing zone is at {sentence(self.location.text)}"


@command("place-landing-zone", by=SCENE, yields=LandingZonePlaced)
class PlaceLandingZone(IncidentCommand):
    """Say where helicopters land. Flight times then run from there."""

    offered = Offered(Procedure.SCENE, rank=6)

    location: Location


class Helipad(Model):
    hospital: str
    name: str
    nautical_miles: float
    bearing: int
    """Degrees from true north."""
    flight_minutes: float


class AirRequestRow(Model):
    id: str
    name: str
    phone: str | None
    aircraft: int
    step: AirStep
    asked_at: datetime
    expected_at: datetime | None
    reason: str | None
    next_steps: tuple[AirStep, ...]
    """Those that this account may record now."""


class AirView(ProcedureView):
    requests: tuple[AirRequestRow, ...] = ()
    services: tuple[Offer, ...] = ()
    """The region's air ambulance services, the one to ask first."""
    landing_zone: Location | None
    briefing: str
    """To read to an inbound crew."""
    items: tuple[Helipad, ...]
    """Nearest first, from the landing zone or else the scene."""


@query("air", "GET /incidents/{incident}/air", answer=AirView)
class ShowAir(IncidentQuery):
    """The requests for air ambulances, the landing zone, the crew's briefing, and the way to each helipad."""

    shown = Shown(rank=18, after=(LandingZonePlaced, AirRequested))
