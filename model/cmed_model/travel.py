"""Minutes on the road, estimated from a straight line."""

from math import asin, cos, radians, sin, sqrt

from cmed_schemas.base import Point
from cmed_schemas.region import Travel

EARTH_KM = 6371.0
TOWN_KM = 8.0
PULLING_OUT_MINUTES = 1.0


def straight_km(start: Point, end: Point) -> float:
    north, east = radians(end.lat - start.lat), radians(end.lon - start.lon)
    haversine = sin(north / 2) ** 2 + cos(radians(start.lat)) * cos(radians(end.lat)) * sin(east / 2) ** 2
    return 2 * EARTH_KM * asin(min(1, sqrt(haversine)))


def travel_minutes(start: Point | None, end: Point | None, travel: Travel) -> float | None:
    if start is None or end is None:
        return None
    km = straight_km(start, end) * travel.detour
    hours = min(km, TOWN_KM) / travel.town_kmh + max(km - TOWN_KM, 0) / travel.highway_kmh
    return round(PULLING_OUT_MINUTES + 60 * hours, 1)
