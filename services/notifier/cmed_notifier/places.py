"""Coordinates for what a dispatcher types, with no network."""

import asyncio
import re
from collections import defaultdict
from functools import lru_cache
from statistics import median

import zipcodes
from rapidfuzz import fuzz, utils

from cmed_model.situation import Situation
from cmed_model.travel import straight_km
from cmed_schemas.base import Point
from cmed_schemas.region import FindPlaces, FoundPlace, Places, Region

MOST = 8
GOOD_ENOUGH = 78
BEYOND_KM = 100
FARTHEST_KM = 800
KM_IN_A_MILE = 1.609

_DEGREES = (
    r"""([-+]?\d{1,3}(?:\.\d+)?)\s*°?\s*(?:(\d{1,2}(?:\.\d+)?)\s*['\u2032]\s*(?:(\d{1,2}(?:\.\d+)?)\s*["\u2033])?)?"""
)
_COORDINATES = re.compile(rf"(?<![\w.]){_DEGREES}\s*([NS])?(?:\s*[,;/]\s*|\s+){_DEGREES}\s*([EW]\b)?", re.IGNORECASE)


async def find(query: FindPlaces, situation: Situation) -> Places:
    if pasted := coordinates(query.text):
        return Places(items=(pasted,))
    return Places(items=await asyncio.to_thread(by_name, query.text, situation.region))


def coordinates(text: str) -> FoundPlace | None:
    """Decimal degrees, or degrees, minutes and seconds, also from inside a map's link."""
    for found in _COORDINATES.finditer(text.replace("\u2212", "-")):
        if not re.search("[.°]", found[0]):  # "12, 14 Main Street" is no position
            continue
        lat, lon = _angle(*found.groups()[:4]), _angle(*found.groups()[4:])
        if abs(lat) <= 90 and abs(lon) <= 180:
            return FoundPlace(name=f"{lat:.5f}, {lon:.5f}", lat=lat, lon=lon)
    return None


def _angle(degrees: str, minutes: str | None, seconds: str | None, side: str | None) -> float:
    size = abs(float(degrees)) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if degrees.startswith("-") or (side or "").upper() in {"S", "W"} else size


def by_name(text: str, region: Region) -> tuple[FoundPlace, ...]:
    typed = _plain(text)
    own = [(place.name, place.location) for place in region.places]
    own += [(hospital.name, hospital.location) for hospital in region.hospitals if hospital.location]
    known = [(_plain(name), FoundPlace(name=name, lat=point.lat, lon=point.lon)) for name, point in own]
    if not own:
        return ()
    middle = Point(lat=median(point.lat for _, point in own), lon=median(point.lon for _, point in own))
    reach_km = max(straight_km(middle, point) for _, point in own) + BEYOND_KM
    known += _towns_around(middle.lat, middle.lon, min(reach_km, FARTHEST_KM) / KM_IN_A_MILE)

    def rank(scored: tuple[float, FoundPlace]) -> tuple[float, float]:
        return -scored[0], straight_km(middle, Point(lat=scored[1].lat, lon=scored[1].lon))

    scored = [(score, place) for name, place in known if (score := _likeness(typed, name)) >= GOOD_ENOUGH]
    return tuple({place.name: place for _, place in sorted(scored, key=rank)}.values())[:MOST]


def _plain(text: str) -> str:
    # The post office drops the "ugh" that many New England towns keep.
    return " ".join(utils.default_process(text).replace("borough", "boro").split())


def _likeness(typed: str, name: str) -> float:
    if typed == name:
        return 200
    if at := f" {typed} ".rfind(f" {name} ") + 1:
        # In "Plymouth Street, North Quincy" the town is the name that ends last, and the longer of two that do.
        return 100 + 50 * (at + len(name)) / (len(typed) + 1) + len(name) / 100
    if name.isdigit() or not typed:
        return 0
    return 95 if name.startswith(typed) else 90 if f" {typed}" in name else 0.95 * fuzz.ratio(typed, name)


@lru_cache(maxsize=2)
def _towns_around(lat: float, lon: float, miles: float) -> list[tuple[str, FoundPlace]]:
    """ZIP codes, and each postal name at the middle of its codes."""
    towns: defaultdict[tuple[str, str], list[FoundPlace]] = defaultdict(list)
    found = []
    for row in zipcodes.filter_by_coordinates(lat, lon, miles):
        name = f"{row['city']}, {row['state']} {row['zip_code']}"
        place = FoundPlace(name=name, lat=float(row["lat"]), lon=float(row["long"]))
        found.append((row["zip_code"], place))
        for town in (row["city"], *row["acceptable_cities"]):
            towns[town, row["state"]].append(place)
    for (town, state), parts in towns.items():
        whole = FoundPlace(name=f"{town}, {state}", lat=median(p.lat for p in parts), lon=median(p.lon for p in parts))
        found += [(_plain(town), whole), (_plain(whole.name), whole)]
    return found
