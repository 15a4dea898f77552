"""A patient, and the line between what the log may hold and what it may not."""

from typing import Annotated

from pydantic import Field

from cmed_schemas.ages import Age as Age  # noqa: PLC0414
from cmed_schemas.ages import Aged
from cmed_schemas.base import BlankIsAbsent, Model, OptionalLabel, OptionalText, Slug, Word
from cmed_schemas.triage import Capability, Category

MOST_IN_A_LOAD = 200


class Sex(Word):
    FEMALE = "female"
    MALE = "male"
    OTHER = "other"
    UNKNOWN = "unknown"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"f": "female", "m": "male", "x": "other", "u": "unknown", "unk": "unknown"}


class Casualty(Aged):
    """What may be said of a patient on the air."""

    category: Category
    tag: OptionalLabel = None
    needs: Annotated[tuple[Capability, ...], Field(max_length=20)] = ()
    """`decon` here means contaminated."""
    sex: Annotated[Sex | None, BlankIsAbsent] = None
    bed: Slug | None = None
    """The category of bed needed, in a stable evacuation."""


class Identity(Model):
    """What never enters the log."""

    name: OptionalLabel = None
    complaint: OptionalText = None


class Patient(Identity, Casualty):
    """A patient as the scene enters one. Only the category is required."""


class LoggedPatient(Casualty):
    """A patient as an event holds one."""

    id: str
    alias: str | None = None
    """What to call them while they have no name. No two in an incident are alike."""
    private: dict[str, str] = Field(default_factory=dict)
    """For the name and the complaint, if given: a reference into the private stream."""


class ShownPatient(Patient):
    """A patient in a view. The name and complaint are null for a reader who may not see them."""

    id: str
    alias: str | None = None


Load = Annotated[tuple[Patient, ...], Field(min_length=1, max_length=MOST_IN_A_LOAD)]
