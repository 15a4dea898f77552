"""Triage categories, counts of them, and what a patient may need."""

from collections.abc import Iterable, Iterator
from typing import Any, Self

from pydantic import model_validator

from cmed_schemas.base import Count, Model, Word


class Category(Word):
    """A triage colour. Immediate, delayed, minor and deceased are read as red, yellow, green and black."""

    RED = "red"
    YELLOW = "yellow"
    GREEN = "green"
    BLACK = "black"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"immediate": "red", "delayed": "yellow", "minor": "green", "deceased": "black"}


class Capability(Word):
    """What a hospital can do and a patient may need. `surgery` means within 30 minutes."""

    BURN = "burn"
    DECON = "decon"
    NEURO = "neuro"
    OB = "ob"
    PEDIATRIC = "pediatric"
    SURGERY = "surgery"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"burns": "burn", "paediatric": "pediatric", "pediatrics": "pediatric", "obstetrics": "ob"}

    @property
    def in_words(self) -> str:
        said = {
            "decon": "decontamination",
            "neuro": "neurosurgery",
            "ob": "obstetrics",
            "surgery": "surgery in 30 minutes",
        }
        return said.get(self.value, f"{self.value} care")


class Tally(Model):
    """A figure for each category. Below zero, it is an overload."""

    red: int = 0
    yellow: int = 0
    green: int = 0
    black: int = 0

    @classmethod
    def of(cls, categories: Iterable[Category]) -> Self:
        listed = list(categories)
        return cls.model_validate({category.value: listed.count(category) for category in Category})

    @staticmethod
    def sum(tallies: Iterable["Tally"]) -> "Tally":
        red = yellow = green = black = 0
        for tally in tallies:
            red += tally.red
            yellow += tally.yellow
            green += tally.green
            black += tally.black
        return Tally(red=red, yellow=yellow, green=green, black=black) if red or yellow or green or black else _NOBODY

    def __getitem__(self, category: Category) -> int:
        figure: int = getattr(self, category)
        return figure

    def __add__(self, other: "Tally") -> "Tally":
        return Tally.sum((self, other))

    def __sub__(self, other: "Tally") -> "Tally":
        red, yellow = self.red - other.red, self.yellow - other.yellow
        return Tally(red=red, yellow=yellow, green=self.green - other.green, black=self.black - other.black)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tally) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash((self.red, self.yellow, self.green, self.black))

    @property
    def total(self) -> int:
        return self.red + self.yellow + self.green + self.black

    def present(self) -> Iterator[tuple[Category, int]]:
        return ((category, self[category]) for category in Category if self[category])

    def in_words(self, nobody: str = "none") -> str:
        return ", ".join(f"{figure} {category}" for category, figure in self.present()) or nobody


_NOBODY = Tally()


class Counts(Tally):
    """Patients by category, each 0 or more."""

    red: Count = 0
    yellow: Count = 0
    green: Count = 0
    black: Count = 0

    @classmethod
    def capped(cls, total: Tally) -> Self:
        """For a sum of counts, which may be more than any one may."""
        return cls(**{category.value: min(total[category], _MOST) for category in Category})

    @model_validator(mode="before")
    @classmethod
    def _read_any_name_of_a_category(cls, given: Any) -> Any:
        if isinstance(given, Tally):
            return given.model_dump()
        if not isinstance(given, dict) or given.keys() <= _COLOURS:
            return given
        named = {_colour(key): figure for key, figure in given.items()}
        if len(named) < len(given):
            raise ValueError("names one category twice")
        return named


_MOST = 100_000  # what `Count` allows
_COLOURS = {category.value for category in Category}


def _colour(key: str) -> str:
    try:
        return Category(key).value
    except ValueError:
        return key
