"""A position that was typed or pasted: degrees, a grid reference, a plus code or a link to a map."""

import re
from collections.abc import Callable, Iterator
from urllib.parse import unquote, unquote_plus

from openlocationcode import openlocationcode
from pygeodesy import Utm, parseMGRS, toUtm8

from cmed_model.plausible_places import FAR_KM
from cmed_model.travel import straight_km
from cmed_notifier.places import degrees
from cmed_schemas.base import Point
from cmed_schemas.features.places import FoundPlace, PlaceSource

Locate = Callable[[str], Point | None]
"""Gives the town that some words name or, for no words, the middle of the region."""

_BANDS = "CDEFGHJKLMNPQRSTUVWX"
_LINK = re.compile(r"(?:\bhttps?://|\bgeo:|\bwww\.|\bmaps\.\w+\.)\S+", re.IGNORECASE)
_GRID = re.compile(rf"(?<![\w.])([0-9]{{1,2}}) ?([{_BANDS}]) ?([A-HJ-NP-Z][A-HJ-NP-V]) ?([0-9]{{2}}[0-9 ]*)(?![\w.])")
_SHORT_GRID = re.compile(r"([A-HJ-NP-Z][A-HJ-NP-V]) ?([0-9]{4,5} ?[0-9]{4,5})")
_UTM = re.compile(rf"(?<![\w.])([0-9]{{1,2}}) ?([{_BANDS}]) 0?([0-9]{{6}}) ?(?:M?E)?,? ([0-9]{{7}}) ?(?:M?N)?(?![\w.])")
_PLUS_CODE = re.compile(r"(?<!\w)(?:[2-9CFGHJMPQRVWX]{2}){2,4}\+[2-9CFGHJMPQRVWX]{2,7}(?!\w)")

_DECIMAL = r"(-?[0-9]+\.[0-9]+)"
_PINS = (
    rf".*!3d{_DECIMAL}!4d{_DECIMAL}",
    rf"[?&]mlat={_DECIMAL}&mlon={_DECIMAL}",
    rf"[?&]sp=point\.{_DECIMAL}_{_DECIMAL}",
    r"[?&](?:q|query|coordinate|destination|daddr)=(?:loc:)?([^&#(]+)",
    r"/(?:place|search)/([^/?]+)",
    r"plus\.codes/([^/?]+)",
    rf"^geo:{_DECIMAL},{_DECIMAL}",
    r"[?&]ll=([^&#]+)",
)
_VIEWS = (
    rf"^(?!.*/dir/).*@{_DECIMAL},{_DECIMAL}",
    rf"map=[0-9.]+/{_DECIMAL}/{_DECIMAL}",
    rf"[?&](?:cp|center)={_DECIMAL}(?:[~,]|%2C|%7E){_DECIMAL}",
)


def coordinates(text: str, locate: Locate = lambda _: None) -> FoundPlace | None:
    try:
        if link := _LINK.search(text):
            return next(_in_link(link[0]), None)
        return _written(text.upper(), locate)
    except ValueError:  # the libraries' word for a zone or a square that does not exist
        return None


def resembles_coordinates(text: str) -> bool:
    """Such a text is not searched for as a name, or five digits of a grid reference might pass for a ZIP code."""
    return degrees.resembles(text) or any(each.search(text.upper()) for each in (_LINK, _GRID, _UTM, _PLUS_CODE))


def _at(lat: float, lon: float, guess: str | None = None) -> FoundPlace:
    point = Point(lat=round(lat, 6), lon=round(lon, 6))
    name = f"{point.lat:.5f}, {point.lon:.5f}"
    return FoundPlace(name=name, lat=point.lat, lon=point.lon, source=PlaceSource.COORDINATES, guess=guess)


def _written(text: str, locate: Locate) -> FoundPlace | None:
    if found := _GRID.search(text):
        return _in_band(_grid(f"{found[1]}{found[2]}{found[3]}", found[4]), found[2])
    if found := _UTM.search(text):
        zone, band, east, north = found.groups()
        place = _at(*Utm(int(zone), "N" if band >= "N" else "S", int(east), int(north)).toLatLon()[:2])
        return place if band == "N" else _in_band(place, band)  # many write N for the northern hemisphere
    if found := _PLUS_CODE.search(text):
        return _plus_code(found[0], text.replace(found[0], "").strip(" ,"), locate)
    if (found := _SHORT_GRID.fullmatch(text)) and (middle := locate("")):
        return _short_grid(found[1], found[2], middle)
    point = degrees.read(text)
    return _at(point.lat, point.lon) if point else None


def _grid(square: str, digits: str) -> FoundPlace:
    if len(halves := digits.split()) > 2 or len(set(map(len, halves))) > 1 or len("".join(halves)) > 10:
        raise ValueError("an easting and a northing have as many digits as each other, and five at most")
    reference = parseMGRS(square + "".join(halves))
    lat, lon = reference.toLatLon(center=True)[:2]
    return _at(lat, lon, "the middle of a grid square" if reference.resolution >= 1000 else None)


def _in_band(place: FoundPlace, band: str) -> FoundPlace | None:
    """The band repeats what the northing says, so a wrong letter shows."""
    south = 8 * _BANDS.index(band) - 80
    return place if south - 0.1 <= place.lat <= south + (12.1 if band == "X" else 8.1) else None


def _short_grid(square: str, digits: str, middle: Point) -> FoundPlace | None:
    here = toUtm8(middle.lat, middle.lon)
    place = _grid(f"{here.zone}{here.band}{square}", digits)
    is_near = straight_km(middle, Point(lat=place.lat, lon=place.lon)) <= FAR_KM
    return _at(place.lat, place.lon, f"taken to be in grid zone {here.zone}{here.band}") if is_near else None


def _plus_code(code: str, town: str, locate: Locate) -> FoundPlace | None:
    guess = None
    if openlocationcode.isShort(code):
        if (near := locate(town)) is None:
            return None
        code = openlocationcode.recoverNearest(code, near.lat, near.lon)
        guess = None if town else "a short plus code with no town, taken to be near the middle of the region"
    area = openlocationcode.decode(code)
    return _at(area.latitudeCenter, area.longitudeCenter, guess)


def _in_link(link: str) -> Iterator[FoundPlace]:
    """A link may hold both a pin and where the map was scrolled to. The pin comes first."""
    for patterns, guess in ((_PINS, None), (_VIEWS, "the middle of the map in the link")):
        for found in filter(None, (re.search(pattern, link, re.IGNORECASE) for pattern in patterns)):
            for decoded in (unquote, unquote_plus):
                if place := _written(decoded(", ".join(found.groups())).upper(), lambda _: None):
                    yield _at(place.lat, place.lon, guess or place.guess)
