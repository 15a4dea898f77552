"""Who is on this region's net. Each topic registers its events with `words`."""

from collections.abc import Iterable, Iterator
from functools import singledispatch
from typing import Self

from cmed_model.categories import asked_of_hospitals
from cmed_model.situation import Situation
from cmed_schemas.base import region_of
from cmed_schemas.messages import Fact
from cmed_schemas.words import listed, sentence


class Directed(str):
    """Words for one hospital, or for the scene. The radio must know whose channel to use, and whom to listen for."""

    hospital: str | None

    def __new__(cls, text: str, hospital: str | None) -> Self:
        made = super().__new__(cls, text)
        made.hospital = hospital
        return made


class RollName(Directed):
    """A name in a roll. The radio calls each by itself, and waits for its answer."""


class Net:
    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.region = situation.region
        self.name = situation.directory.name
        self.centre = self.region.call_name or f"{self.region.name} Net Control"
        self.has_the_scene = not situation.incident.neighbour

    @property
    def colors(self) -> str:
        """Those that hospitals are asked about."""
        return listed(asked_of_hospitals(self.region, self.situation))

    def has(self, hospital: str) -> bool:
        found = self.situation.directory.find(hospital)
        return not region_of(hospital) and not (found and found.telephone_only)

    def roll(self, hospitals: Iterable[str]) -> Iterator[str]:
        return (RollName(sentence(self.name(hospital)), hospital) for hospital in hospitals if self.has(hospital))

    def to(self, hospital: str, message: str) -> Iterator[str]:
        if self.has(hospital):
            yield Directed(f"{self.name(hospital)}, {message}", hospital)

    def to_the_scene(self, message: str) -> Iterator[str]:
        if self.has_the_scene:
            yield Directed(f"Scene, {message}", None)


@singledispatch
def words(_fact: Fact, _net: Net) -> Iterator[str]:
    return iter(())
