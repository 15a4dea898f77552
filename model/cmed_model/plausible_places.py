"""Whether a point could be a scene in this region, and what was probably meant by one that could not."""

from typing import NamedTuple

from cmed_model.context import CommandContext
from cmed_model.travel import straight_km
from cmed_schemas.base import Point
from cmed_schemas.features.incidents.declaring import Location
from cmed_schemas.features.region.file import Region

FAR_KM = 200
"""From the nearest hospital. It is more than two hours by road."""
KM_IN_A_MILE = 1.609


class Correction(NamedTuple):
    point: Point
    slip: str
    """A sentence that names the slip which it undoes."""


def far_from_the_region(point: Point, region: Region) -> str | None:
    """What to tell the dispatcher, or None if the point is plausible or no hospital has a location."""
    if (km := _km_to_a_hospital(point, region)) <= FAR_KM:
        return None
    far = f"This place is {km / KM_IN_A_MILE:,.0f} miles from the nearest hospital."
    correction = likely_correction(point, region)
    return f"{far} {correction.slip}" if correction else far


def doubt_the_place(place: Location, context: CommandContext) -> None:
    if place.point and (far := far_from_the_region(place.point, context.region)):
        context.doubt(far)


def likely_correction(point: Point, region: Region) -> Correction | None:
    """For a point that is far away, the usual slip of the hand whose undoing brings it into the region."""
    if _km_to_a_hospital(point, region) <= FAR_KM:
        return None
    lat, lon = point.lat, point.lon
    swapped = "Its latitude and longitude may be swapped."
    for north, east, slip in (
        (lat, -lon, _wrong_sign("longitude", lon)),
        (-lat, lon, _wrong_sign("latitude", lat)),
        (-lat, -lon, "Both of its signs may be wrong."),
        (lon, lat, swapped),
        (lon, -lat, swapped),
    ):
        if abs(north) <= 90 and _km_to_a_hospital(meant := Point(lat=north, lon=east), region) <= FAR_KM:
            return Correction(meant, slip)
    return None


def _wrong_sign(axis: str, degrees: float) -> str:
    return f"Its {axis} may have {'lost its minus sign' if degrees > 0 else 'a minus sign by mistake'}."


def _km_to_a_hospital(point: Point, region: Region) -> float:
    return min((straight_km(point, each.location) for each in region.hospitals if each.location), default=0)
