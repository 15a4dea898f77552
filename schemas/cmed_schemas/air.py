"""The landing zone, and the way to each helipad."""

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model
from cmed_schemas.incidents import Location
from cmed_schemas.messages import IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.words import sentence


@event("landing.placed", voided_by=SCENE)
class LandingZonePlaced(IncidentFact):
    """The landing zone was chosen."""

    location: Location

    def told(self, _name: Names) -> str:
        return f"The landing zone is at {sentence(self.location.text)}"


@command("place-landing-zone", by=SCENE, yields=LandingZonePlaced)
class PlaceLandingZone(IncidentCommand):
    """Say where helicopters land. Flight times then run from there."""

    location: Location


class Helipad(Model):
    hospital: str
    name: str
    nautical_miles: float
    bearing: int
    """Degrees from true north."""
    flight_minutes: float


class AirView(ProcedureView):
    landing_zone: Location | None
    briefing: str
    """To read to an inbound crew."""
    items: tuple[Helipad, ...]
    """Nearest first, from the landing zone or else the scene."""


@query("air", "GET /incidents/{incident}/air", answer=AirView)
class ShowAir(IncidentQuery):
    """The landing zone, the crew's briefing, and the way to each helipad."""
