"""How long a patient takes from a scene to a hospital, by road or by air."""

from cmed_model.scenes import scenes
from cmed_model.situation import Situation
from cmed_model.travel import flight_minutes, travel_minutes
from cmed_schemas.base import Point
from cmed_schemas.organisation import LandingZonePlaced
from cmed_schemas.region import Hospital


def starting_point(situation: Situation, scene: str | None = None, *, by_air: bool = False) -> Point | None:
    zone = situation.last(LandingZonePlaced) if by_air else None
    place = scenes(situation).get(scene, situation.incident.size_up.location)
    return (zone.fact.location.point if zone else None) or place.point


def minutes_to(situation: Situation, start: Point | None, hospital: Hospital, *, by_air: bool = False) -> float | None:
    travel = situation.region.travel
    return flight_minutes(start, hospital, travel) if by_air else travel_minutes(start, hospital.location, travel)
