"""Who is on this region's net. Each topic registers its events with `words`."""

from collections.abc import Iterable, Iterator
from functools import singledispatch

from cmed_model.situation import Situation
from cmed_schemas.base import region_of
from cmed_schemas.messages import Fact
from cmed_schemas.words import sentence


class Net:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.region = situation.region
        self.name = situation.directory.name
        self.centre = self.region.call_name or f"{self.region.name} Net Control"
        self.has_the_scene = not situation.incident.neighbour

    def has(self, hospital: str) -> bool:
        found = self.situation.directory.find(hospital)
        return not region_of(hospital) and not (found and found.telephone_only)

    def roll(self, hospitals: Iterable[str]) -> Iterator[str]:
        return (sentence(self.name(hospital)) for hospital in hospitals if self.has(hospital))

    def to(self, hospital: str, message: str) -> Iterator[str]:
        if self.has(hospital):
            yield f"{self.name(hospital)}, {message}"

    def to_the_scene(self, message: str) -> Iterator[str]:
        if self.has_the_scene:
            yield f"Scene, {message}"


@singledispatch
def words(_fact: Fact, _net: Net) -> Iterator[str]:
    return iter(())
