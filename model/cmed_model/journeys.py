"""How long a patient takes from a scene to a hospital, by road or by air."""

from cmed_model.context import QueryContext
from cmed_model.history import NOTHING, Changes, Entry, Fold
from cmed_model.scenes import scenes
from cmed_model.travel import PULLING_OUT_MINUTES, crossings, flight_minutes, travel_minutes
from cmed_schemas.base import Point
from cmed_schemas.features.advice import TravelRouted
from cmed_schemas.features.air import LandingZonePlaced
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.messages import Fact


class Routes(Fold):
    """What a routing server has said, by start and end, so that a scene or hospital that moves is asked about again."""

    def __init__(self) -> None:
        self.minutes: dict[tuple[Point, Point], float | None] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        if not isinstance(fact := entry.fact, TravelRouted):
            return NOTHING
        self.minutes |= {(fact.start, leg.end): leg.minutes for leg in fact.legs}
        return None


def starting_point(context: QueryContext, scene: str | None = None, *, by_air: bool = False) -> Point | None:
    zone = context.last(LandingZonePlaced) if by_air else None
    place = scenes(context).get(scene, context.incident.size_up.location)
    return (zone.fact.location.point if zone else None) or place.point


def routed_minutes(context: QueryContext, start: Point | None, hospital: Hospital) -> float | None:
    """The routing server's time. It knows no ferry's timetable, so a crossing is left to the region's own figure."""
    travel, end = context.region.travel, hospital.location
    if travel.osrm is None or start is None or end is None or crossings(start, end, travel):
        return None
    driven = context.fold(Routes).minutes.get((start, end))
    return None if driven is None else round(PULLING_OUT_MINUTES + driven * travel.osrm.factor, 1)


def minutes_to(context: QueryContext, start: Point | None, hospital: Hospital, *, by_air: bool = False) -> float | None:
    travel = context.region.travel
    if by_air:
        return flight_minutes(start, hospital, travel)
    return routed_minutes(context, start, hospital) or travel_minutes(start, hospital.location, travel)
