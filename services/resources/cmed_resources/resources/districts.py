"""A town finds its control point by its county."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import lru_cache

from cmed_core.service import watches
from cmed_model.context import QueryContext
from cmed_model.travel import straight_km
from cmed_schemas.features.incidents.declaring import Location
from cmed_schemas.features.region.inventory import District, Town
from cmed_schemas.features.resources.deployments import DistrictFact, DistrictNotified, Situated
from cmed_schemas.messages import Mode
from cmed_schemas.problems import Forbidden, NotFound
from cmed_schemas.words import listed

FARTHEST_KM = 25


def _plain(name: str) -> str:
    # Many New England towns are written with and without their "ugh".
    return " ".join(re.findall(r"\w+", name.casefold().replace("borough", "boro")))


def town_named(name: str, context: QueryContext) -> Town:
    towns = {_plain(each.name): each for each in context.region.resources.towns}
    if town := towns.get(_plain(name.partition(",")[0])):
        return town
    near = [towns[each].name for each in get_close_matches(_plain(name), towns, n=3, cutoff=0.5)]
    raise NotFound(
        f"There is no town {name} in {context.region.name}." + (f" Did you mean {listed(near, 'or')}?" if near else "")
    )


@lru_cache(maxsize=64)
def _town_at(location: Location, towns: "_Towns") -> Town | None:
    """A town named at the end of the text comes first: the nearest center may lie across a town line."""
    text, point = f" {_plain(location.text)} ", location.point
    near = [each for each in towns.all if point is None or straight_km(point, each.location) < FARTHEST_KM]
    if named := [each for each in near if re.search(rf" {_plain(each.name)} ([a-z]{{2}} )?(\d{{5}} )?$", text)]:
        return max(named, key=lambda each: len(each.name))
    return min(near, key=lambda each: straight_km(point, each.location), default=None) if point else None


class _Towns:
    """Hashed by identity, so that looking in the cache does not hash every town."""

    def __init__(self, towns: tuple[Town, ...]) -> None:
        self.all = towns

    def __hash__(self) -> int:
        return id(self.all)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Towns) and other.all is self.all


def town_of(context: QueryContext) -> Town | None:
    towns = context.region.resources.towns
    return _town_at(context.incident.size_up.location, _Towns(towns)) if towns else None


def district_of(town: Town | None, context: QueryContext) -> District | None:
    county, districts = town.county.casefold() if town else "", context.region.resources.districts
    return next((each for each in districts if county in map(str.casefold, each.counties)), None)


def situated(context: QueryContext, town: Town | None) -> Situated:
    incident, size_up = context.incident, context.incident.size_up
    return Situated(
        town=town and town.name,
        type=size_up.type,
        location=size_up.location,
        level=incident.level,
        patients=size_up.patients,
    )


def involved(context: QueryContext) -> set[str]:
    """The districts that have a part in the incident."""
    return {district for entry in context.all(DistrictFact) if not entry.neighbor for district in entry.fact.districts}


def admit(context: QueryContext) -> None:
    """A control point acts only in an incident of its own district, or one that uses its trailers or task forces."""
    own = context.account.district
    if own and own not in involved(context):
        here = district_of(town_of(context), context)
        if here is None or here.id != own:
            raise Forbidden(f"This incident is not in your district. Ask {here.name if here else 'the dispatcher'}.")


@watches
def overdue(context: QueryContext) -> Iterator[DistrictNotified]:
    incident = context.incident
    if incident.neighbor or incident.mode is Mode.TEST or not context.region.resources.towns:
        return
    town, last = town_of(context), context.last(DistrictNotified)
    district = district_of(town, context)
    if district and (last is None or (last.fact.district, last.fact.level) != (district.id, incident.level)):
        yield DistrictNotified(
            **dict(situated(context, town)), incident=incident.id, district=district.id, name=district.name
        )
