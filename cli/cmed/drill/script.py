"""A drill file."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from cmed.drill.proofreading import Proofreading
from cmed.drill.steps import Name, Step
from cmed.mistakes import Mistake
from cmed_schemas.access import Account, Role
from cmed_schemas.base import CommaList, Label, Lowered, Model, NewHospitalId, OptionalText, RegionId
from cmed_schemas.reading import FaultAt
from cmed_schemas.words import listed

SLOWEST = 0.1
FASTEST = 10_000


class Drill(Model):
    """An exercise: who takes part, what they do and when, and what must then be true."""

    format: Annotated[Literal[1], BeforeValidator(lambda given: 1 if given == "1" else given)]
    title: Label
    about: OptionalText = None
    region: RegionId | None = None
    """The region that it was written for. Any region with its hospitals can play it."""
    mode: Annotated[Literal["drill", "test"], Lowered] = "drill"
    speed: Annotated[float, Field(ge=SLOWEST, le=FASTEST)] = 1
    """How many times faster than life it plays when nobody says otherwise."""
    actors: dict[Name, Role]
    hospitals: Annotated[tuple[NewHospitalId, ...], CommaList] = ()
    """Each is an actor too, named by its id."""
    steps: Annotated[tuple[Step, ...], Field(min_length=1)]

    @property
    def parts(self) -> dict[str, Account]:
        """Every actor, by its name in lower case."""
        hospitals = {each.lower(): hospital_part(each) for each in self.hospitals}
        return {name: _part(name, role) for name, role in self.actors.items()} | hospitals

    def parts_named(self, names: Iterable[str]) -> list[Account]:
        """Each name may be several, with commas between."""
        return list(dict.fromkeys(self.part(name.strip()) for each in names for name in each.split(",")))

    def part(self, name: str) -> Account:
        if name.lower() not in self.parts:
            raise Mistake(
                f"{name} has no part in this drill. Choose {listed((p.name for p in self.parts.values()), 'or')}."
            )
        return self.parts[name.lower()]

    @model_validator(mode="after")
    def _it_can_be_played(self) -> Self:
        for name, role in self.actors.items():
            if role is Role.HOSPITAL or name.upper() in self.hospitals:
                raise FaultAt(("actors", name), "should not be here: list a hospital under hospitals, by its id")
        Proofreading(self.parts).read(self.steps)
        return self


def _part(name: str, role: Role) -> Account:
    """A control point is named by its district."""
    return Account(name=name, role=role, district=name if role is Role.CONTROL_POINT else None)


def hospital_part(hospital: str) -> Account:
    return Account(name=hospital.upper(), role=Role.HOSPITAL, hospital=hospital.upper())
