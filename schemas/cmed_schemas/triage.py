"""Triage categories, counts of them, and what a patient may need."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, Self

from pydantic import model_validator

from cmed_schemas.base import Count, Model, Word


class Category(Word):
    """A triage color. Immediate, delayed, minor, expectant and deceased are read too, as are P1 and "priority 2"."""

    RED = "red"
    YELLOW = "yellow"
    GREEN = "green"
    GRAY = "gray"
    BLACK = "black"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return _SYNONYMS

    @property
    def treated_as(self) -> "Category":
        """An expectant patient is gravely hurt, and is advised and given room as an immediate one is."""
        return Category.RED if self is Category.GRAY else self


# Priority 4 is the dead in some systems and the expectant in others, so it is not guessed.
_SYNONYMS = {
    "immediate": "red",
    "delayed": "yellow",
    "minor": "green",
    "minimal": "green",
    "expectant": "gray",
    "grey": "gray",
    "deceased": "black",
    "dead": "black",
    **{
        f"{prefix}{number}": color
        for number, color in enumerate(("black", "red", "yellow", "green"))
        for prefix in ("p", "p ", "p-", "priority", "priority ", "priority-")
    },
}
FOUR_COLORS = (Category.RED, Category.YELLOW, Category.GREEN, Category.BLACK)
"""What is shown wherever gray is not in use."""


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
    gray: int = 0
    black: int = 0

    @classmethod
    def of(cls, categories: Iterable[Category]) -> Self:
        return cls(**{category.value: number for category, number in Counter(categories).items()})

    @staticmethod
    def sum(tallies: Iterable["Tally"]) -> "Tally":
        red = yellow = green = gray = black = 0
        for tally in tallies:
            red += tally.red
            yellow += tally.yellow
            green += tally.green
            gray += tally.gray
            black += tally.black
        if red or yellow or green or gray or black:
            return Tally(red=red, yellow=yellow, green=green, gray=gray, black=black)
        return NOBODY

    @staticmethod
    def greatest(*tallies: "Tally") -> "Tally":
        """The most that any has of each category."""
        if len(tallies) == 1:
            return tallies[0]
        return Tally(**{each.value: max((tally[each] for tally in tallies), default=0) for each in Category})

    def __getitem__(self, category: Category) -> int:
        figure: int = getattr(self, category)
        return figure

    def __add__(self, other: "Tally") -> "Tally":
        return Tally.sum((self, other))

    def __sub__(self, other: "Tally") -> "Tally":
        red, yellow, green = self.red - other.red, self.yellow - other.yellow, self.green - other.green
        return Tally(red=red, yellow=yellow, green=green, gray=self.gray - other.gray, black=self.black - other.black)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tally) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash((self.red, self.yellow, self.green, self.gray, self.black))

    @property
    def total(self) -> int:
        return self.red + self.yellow + self.green + self.gray + self.black

    @property
    def living(self) -> int:
        return self.total - self.black

    def floored(self) -> "Tally":
        """With nothing below zero, so that too many of one color never hide the rest."""
        return Tally.greatest(self, NOBODY)

    def present(self) -> Iterator[tuple[Category, int]]:
        return ((category, self[category]) for category in Category if self[category])

    def in_words(self, nobody: str = "none") -> str:
        return ", ".join(f"{figure} {category}" for category, figure in self.present()) or nobody


NOBODY = Tally()


class Counts(Tally):
    """Patients by category, each 0 or more."""

    red: Count = 0
    yellow: Count = 0
    green: Count = 0
    gray: Count = 0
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
        if not isinstance(given, dict) or given.keys() <= _COLORS:
            return given
        named = {_color(key): figure for key, figure in given.items()}
        if len(named) < len(given):
            raise ValueError("names one category twice")
        return named


_MOST = 100_000  # what `Count` allows
_COLORS = {category.value for category in Category}


def _color(key: str) -> str:
    try:
        return Category(key).value
    except ValueError:
        return key
