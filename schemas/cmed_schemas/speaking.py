"""What an event is given when it is put into words for the radio."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, Self, TypeVar

from cmed_schemas.words import sentence

if TYPE_CHECKING:
    from cmed_schemas.features.incidents.declaring import IncidentSummary, SizeUpFact
    from cmed_schemas.features.region.file import Region
    from cmed_schemas.messages import Fact

F = TypeVar("F", bound="Fact")


class Priority(IntEnum):
    """Of the lines that wait for a channel, the lowest number goes first."""

    ALERT = 0
    CHANGE = 1
    """What undoes something already said."""
    MESSAGE = 2
    ROUTINE = 3


class Directed(str):
    """Words for one hospital, or for the scene. The radio must know whose channel to use, and whom to listen for."""

    hospital: str | None

    def __new__(cls, text: str, hospital: str | None) -> Self:
        made = super().__new__(cls, text)
        made.hospital = hospital
        return made


class RollName(Directed):
    """A name in a roll. The radio calls each by itself, and waits for its answer."""


class Net(ABC):
    """This region's radio net, in one incident. A note or a reason is never said on it, since it may hold a name."""

    region: "Region"
    has_the_scene: bool
    """False in a neighbor's incident."""

    @property
    def center(self) -> str:
        return self.region.call_name or f"{self.region.name} Net Control"

    @property
    def place(self) -> str:
        return self.size_up.location.text

    def roll(self, hospitals: Iterable[str]) -> Iterator[str]:
        return (RollName(sentence(self.name(hospital)), hospital) for hospital in hospitals if self.has(hospital))

    def to(self, hospital: str, message: str) -> Iterator[str]:
        if self.has(hospital):
            yield Directed(f"{self.name(hospital)}, {message}", hospital)

    def to_the_scene(self, message: str) -> Iterator[str]:
        if self.has_the_scene:
            yield Directed(f"Scene, {message}", None)

    @property
    @abstractmethod
    def incident(self) -> "IncidentSummary": ...

    @property
    @abstractmethod
    def size_up(self) -> "SizeUpFact": ...

    @property
    @abstractmethod
    def colors(self) -> str:
        """Those that hospitals are asked about."""

    @property
    @abstractmethod
    def wants_counts(self) -> bool: ...

    @property
    @abstractmethod
    def region_in_charge(self) -> str: ...

    @abstractmethod
    def name(self, hospital: str) -> str: ...

    @abstractmethod
    def has(self, hospital: str) -> bool:
        """Whether the hospital listens to this net."""

    @abstractmethod
    def minds(self, hospital: str) -> bool:
        """Whether this region's dispatcher looks after the hospital."""

    @abstractmethod
    def has_answered(self, hospital: str) -> bool:
        """Whether the hospital has answered the roll."""

    @abstractmethod
    def all(self, kind: type[F]) -> Sequence[F]:
        """What has been recorded of one kind in the incident."""
