"""Minutes on the road, estimated from a straight line."""

from math import asin, atan2, cos, degrees, radians, sin, sqrt

from cmed_schemas.base import Point
from cmed_schemas.features.region.file import Hospital, Island, Travel

EARTH_KM = 6371.0
TOWN_KM = 8.0
PULLING_OUT_MINUTES = 1.0
LIFTING_AND_LANDING_MINUTES = 6.0
NO_HELIPAD_MINUTES = 15.0  # landing nearby, and a last leg by ambulance


def straight_km(start: Point, end: Point) -> float:
    north, east = radians(end.lat - start.lat), radians(end.lon - start.lon)
    haversine = sin(north / 2) ** 2 + cos(radians(start.lat)) * cos(radians(end.lat)) * sin(east / 2) ** 2
    return 2 * EARTH_KM * asin(min(1, sqrt(haversine)))


def crossings(start: Point, end: Point, travel: Travel) -> list[Island]:
    """The islands that a journey leaves or enters."""
    return [
        each
        for each in travel.islands
        if (straight_km(start, each.centre) <= each.radius_km) != (straight_km(end, each.centre) <= each.radius_km)
    ]


def travel_minutes(start: Point | None, end: Point | None, travel: Travel) -> float | None:
    if start is None or end is None:
        return None
    km = straight_km(start, end) * travel.detour
    hours = min(km, TOWN_KM) / travel.town_kmh + max(km - TOWN_KM, 0) / travel.highway_kmh
    afloat = sum(island.crossing_minutes for island in crossings(start, end, travel))
    return round(PULLING_OUT_MINUTES + 60 * hours + afloat, 1)


def flight_minutes(start: Point | None, hospital: Hospital, travel: Travel) -> float | None:
    if start is None or hospital.location is None:
        return None
    aloft = 60 * straight_km(start, hospital.location) / travel.air_kmh
    return round(LIFTING_AND_LANDING_MINUTES + aloft + (0 if hospital.helipad else NO_HELIPAD_MINUTES), 1)


def bearing(start: Point, end: Point) -> int:
    """The initial course, in degrees from true north."""
    here, there, east = radians(start.lat), radians(end.lat), radians(end.lon - start.lon)
    return (
        round(degrees(atan2(sin(east) * cos(there), cos(here) * sin(there) - sin(here) * cos(there) * cos(east)))) % 360
    )
