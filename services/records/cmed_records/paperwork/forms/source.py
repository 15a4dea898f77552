"""What a form is filled in from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from cmed_model.categories import asked_of_hospitals, categories
from cmed_model.context import QueryContext
from cmed_model.history import Entry, F
from cmed_records.paperwork.pdf.blocks import Fields, Value
from cmed_schemas.features.patients import Passage, PatientRow, PatientsView
from cmed_schemas.features.region.file import Hospital, Region
from cmed_schemas.messages import ROUTES, View
from cmed_schemas.triage import Category, Tally

V = TypeVar("V", bound=View)

LIVING = (Category.RED, Category.YELLOW, Category.GREEN)


class Carried(NamedTuple):
    patient: PatientRow
    passage: Passage


@dataclass(frozen=True)
class Source:
    region: Region
    now: datetime
    answers: Mapping[str, str]
    """Other services' views as JSON, by the name of the query. They were asked as the reader."""
    context: QueryContext | None = None
    hospital: str | None = None
    """The only one whose part is wanted."""

    def view(self, kind: type[V]) -> V | None:
        answer = next((self.answers.get(name) for name, each in ROUTES.items() if each.route.answer is kind), None)
        return kind.model_validate_json(answer) if answer else None

    def all(self, kind: type[F]) -> list[Entry[F]]:
        """In the order that they really happened."""
        return sorted(self.context.all(kind), key=lambda entry: entry.order) if self.context else []

    def name(self, hospital: str | None) -> str | None:
        return self.context.directory.name(hospital) if self.context and hospital else hospital

    def wants(self, hospital: str | None) -> bool:
        return self.hospital in (None, hospital)

    def each_of(self, hospitals: Iterable[str]) -> list[Hospital | None]:
        """Whose copies of a hospital's form to print. None stands for one that is nobody's yet."""
        if not self.context:
            return [None]
        own = self.hospital or self.context.account.hospital
        return [*self.context.directory.in_order({own} if own else set(hospitals))] or [None]

    def day(self, moment: datetime | None) -> date | None:
        return moment.astimezone(ZoneInfo(self.region.timezone)).date() if moment else None

    @cached_property
    def categories(self) -> tuple[Category, ...]:
        return categories(self.region, self.context)

    @cached_property
    def asked(self) -> tuple[Category, ...]:
        """Those that a hospital reports its room in."""
        return asked_of_hospitals(self.region, self.context)

    def colors(self, heading: str, share: float) -> dict[str, float]:
        return colors(heading, share, self.categories)

    def figures(self, tally: Tally | None) -> list[Value]:
        return figures(tally, self.categories)

    @property
    def roll(self) -> list[Hospital]:
        return sorted(self.region.hospitals, key=lambda each: each.name.casefold())

    @property
    def place(self) -> str | None:
        return self.context.incident.size_up.location.text if self.context else None

    @property
    def began(self) -> datetime | None:
        return self.context.incident.declaration.event.at if self.context else None

    @property
    def ended(self) -> datetime | None:
        closing = self.context.incident.closing if self.context else None
        return closing.event.at if closing else None

    def heading(self, more: Mapping[str, Value] | None = None) -> Iterator[Fields]:
        return self.dated(self.began, more)

    def dated(self, at: datetime | None, more: Mapping[str, Value] | None = None) -> Iterator[Fields]:
        yield Fields({"Incident": self.place, "Date": self.day(at), "Time": at and self.region.clock(at)}, lead=4)
        if more:
            yield Fields(more)

    @cached_property
    def carried(self) -> list[Carried]:
        """Each patient's trips and walk-ins, in the order that they began."""
        people = self.view(PatientsView)
        found = (Carried(one, each) for one in (people.items if people else ()) for each in one.trips if each.counted)
        return sorted(found, key=lambda each: each.passage.departed_at or each.passage.arrived_at or self.now)

    @property
    def from_the_scene(self) -> list[Carried]:
        left = (each for each in self.carried if each.passage.trip and not each.passage.origin)
        return [each for each in left if self.wants(each.passage.hospital)]


def joined(*parts: object, by: str = ", ") -> str:
    return by.join(str(part) for part in parts if part)


def colors(heading: str, share: float, categories: Iterable[Category]) -> dict[str, float]:
    return {f"{heading}|{'Gy' if each is Category.GRAY else each[0].upper()}": share for each in categories}


def figures(tally: Tally | None, categories: Iterable[Category]) -> list[Value]:
    return [tally[each] if tally else None for each in categories]
