"""The part of a region file that lists its fire districts, towns, trailers, task forces and air ambulances."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.base import CommaList, Label, Model, Numeric, OptionalLabel, Point, Slug, Word
from cmed_schemas.reading import FaultAt
from cmed_schemas.words import suggestion

Minutes = Annotated[float, Field(gt=0, le=1440), Numeric]


class District(Model):
    """A fire district, and its control point."""

    id: Slug
    name: Label
    counties: Annotated[tuple[Label, ...], CommaList]
    phone: OptionalLabel = None
    run_card: Annotated[tuple[Slug, ...], CommaList] = ()
    """The task forces and single units that it may order. The closest goes first."""


class Town(Model):
    name: Label
    county: Label
    location: Point


class Asset(Model):
    id: Slug
    name: Label
    """For a trailer, its host."""
    location: Point
    district: Slug | None = None
    phone: OptionalLabel = None
    contact: Slug | None = None
    """Told when it is put on standby or sent."""


class Trailer(Asset):
    reserved: bool = False
    """It serves its own district only, through that district's control point."""


class Force(Word):
    """A task force of five ambulances and a leader, or one vehicle."""

    ALS = "als"
    BLS = "bls"
    MIXED = "mixed"
    AMBULANCE = "ambulance"
    BUS = "bus"
    COMMUNICATIONS = "communications"

    @property
    def is_task_force(self) -> bool:
        return self in {Force.ALS, Force.BLS, Force.MIXED}

    @property
    def in_words(self) -> str:
        if self.is_task_force:
            return f"{'mixed' if self is Force.MIXED else self.upper()} task force"
        return {"ambulance": "mutual-aid ambulance", "communications": "communication unit"}.get(self, self.value)


class TaskForce(Asset):
    kind: Force
    home_cmed: Slug | None = None
    """The contact that is told when it leaves its own area."""


class AirService(Model):
    """An air ambulance service."""

    id: Slug
    name: Label
    location: Point | None = None
    """Its base. The closest service is suggested first."""
    phone: OptionalLabel = None
    contact: Slug | None = None
    """Told when it is asked for, and when that is canceled."""


class Inventory(Model):
    districts: Annotated[tuple[District, ...], Field(max_length=100)] = ()
    towns: Annotated[tuple[Town, ...], Field(max_length=2000)] = ()
    trailers: Annotated[tuple[Trailer, ...], Field(max_length=200)] = ()
    task_forces: Annotated[tuple[TaskForce, ...], Field(max_length=500)] = ()
    air_services: Annotated[tuple[AirService, ...], Field(max_length=100)] = ()
    director: Slug | None = None
    """The contact that is told whenever a trailer is sent."""
    patients_per_trailer: Annotated[int, Field(ge=1, le=10_000)] = 100
    answer_minutes: Minutes = 3
    """Silence from a host until the next closest is offered."""
    turnout_minutes: Minutes = 10
    """From a trailer's acknowledgment until it should be on the road."""
    assembly_minutes: Minutes = 30
    """The same for a task force."""

    @model_validator(mode="after")
    def _it_hangs_together(self) -> Self:
        districts, forces = [each.id for each in self.districts], [each.id for each in self.task_forces]
        counties = [county.casefold() for each in self.districts for county in each.counties]
        for field in ("districts", "trailers", "task_forces", "air_services"):
            ids = [each.id for each in getattr(self, field)]
            for index in (n for n, each in enumerate(ids) if each in ids[:n]):
                raise FaultAt((field, index, "id"), f"{ids[index]} is given twice")
        references = [
            *((("trailers", n, "district"), each.district, districts) for n, each in enumerate(self.trailers)),
            *((("task_forces", n, "district"), each.district, districts) for n, each in enumerate(self.task_forces)),
            *((("towns", n, "county"), each.county.casefold(), counties) for n, each in enumerate(self.towns)),
            *(
                (("districts", n, "run_card"), f, forces)
                for n, each in enumerate(self.districts)
                for f in each.run_card
            ),
        ]
        for path, given, known in references:
            if given and given not in known:
                raise FaultAt(
                    path,
                    f"{given} is not listed under resources.{suggestion(given, known)}",
                )
        return self
