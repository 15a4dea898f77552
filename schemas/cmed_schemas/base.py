"""The base model, and the small types that read what people type."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import UTC, datetime
from enum import StrEnum
from typing import Annotated, Any, NamedTuple, Self

from pydantic import (
    AfterValidator,
    AliasChoices,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationInfo,
)


class Model(BaseModel):
    """Unknown fields are ignored, so that an older copy reads a newer one's events. `reading` forbids them in input."""

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
        hide_input_in_errors=True,  # an error may be logged, and the input may be a patient's name
        defer_build=True,
    )

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Pydantic's own takes the name of a field that does not exist, and nothing ever reads its value."""
        if update and (unknown := update.keys() - self.__dict__.keys()):
            raise TypeError(f"{type(self).__name__} has no field {min(unknown)}")
        return super().model_copy(update=update, deep=deep)


def also_named(published: str, plainer: str) -> Any:
    """For a field that keeps the name that it was published under, and may be given under another."""
    return Field(validation_alias=AliasChoices(published, plainer))


class Word(StrEnum):
    """One of a fixed set of words, read in any letter case."""

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {}

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        word = str(value).strip().lower()
        word = cls.synonyms().get(word, word)
        return next((member for member in cls if member.value == word), None)


# Control characters and direction overrides can disguise text on a screen, and PostgreSQL refuses NUL.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufeff]")


def _tidy(value: Any) -> Any:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)  # unit 7, tag 1001
    if isinstance(value, str):
        return " ".join(_UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", value)).split())
    return value


def _blank_is_absent(value: Any) -> Any:
    return None if (tidied := _tidy(value)) == "" else tidied


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("should be a number, not true or false")
    return value


def _split_at_commas(given: Any) -> Any:
    return [part for part in given.split(",") if part.strip()] if isinstance(given, str) else given


def _lower(value: Any) -> Any:
    return tidied.lower() if isinstance(tidied := _tidy(value), str) else tidied


def _hospital_id(value: Any) -> Any:
    if not isinstance(tidied := _tidy(value), str):
        return tidied
    region, colon, hospital = tidied.rpartition(":")
    return region.lower() + colon + hospital.upper()


class Border(NamedTuple):
    """The context in which a neighbor's event is read."""

    there: str
    here: str


def _as_known_here(hospital: str, info: ValidationInfo) -> str:
    if "\0" in hospital:  # PostgreSQL refuses it, and the records could never get past the event
        raise ValueError("should hold no NUL")
    if not isinstance(border := info.context, Border):
        return hospital
    return hospital.removeprefix(f"{border.here}:") if ":" in hospital else f"{border.there}:{hospital}"


def region_of(hospital: str) -> str:
    """The neighbor that a hospital belongs to, or "" for one of this region's own."""
    return hospital.rpartition(":")[0]


def _written_out(value: Any) -> Any:
    # Read as seconds since 1970, the 1450 of someone who means 14:50 would quietly backdate the entry.
    if isinstance(value, int | float) or (isinstance(value, str) and re.fullmatch(r"[-+\s\d.]*", value)):
        raise ValueError("should be a date and time with its zone, such as 2026-04-15T14:50:00-04:00")
    return value


def _in_utc(moment: datetime) -> datetime:
    if not 1970 <= moment.year <= 2200:
        raise ValueError("should be between the years 1970 and 2200")
    return moment.astimezone(UTC)


Tidied = BeforeValidator(_tidy)
Lowered = BeforeValidator(_lower)
BlankIsAbsent = BeforeValidator(_blank_is_absent)
CommaList = BeforeValidator(_split_at_commas)
Numeric = BeforeValidator(_number)

Label = Annotated[str, StringConstraints(min_length=1, max_length=200), Tidied]
Text = Annotated[str, StringConstraints(min_length=1, max_length=2000), Tidied]
OptionalLabel = Annotated[Label | None, BlankIsAbsent]
OptionalText = Annotated[Text | None, BlankIsAbsent]
ErasableLabel = Annotated[Annotated[str, StringConstraints(max_length=200)] | None, Tidied]
"""Null leaves what stands, and an empty text erases it."""
ErasableText = Annotated[Annotated[str, StringConstraints(max_length=2000)] | None, Tidied]
Count = Annotated[int, Field(ge=0, le=100_000), Numeric]
Moment = Annotated[AwareDatetime, BeforeValidator(_written_out), AfterValidator(_in_utc)]
Latitude = Annotated[float, Field(ge=-90, le=90), Numeric]
Longitude = Annotated[float, Field(ge=-180, le=180), Numeric]

# What refers to a thing may be any text, so that a wrong id is "no such thing". What names a new one is narrower.
Reference = Label
IncidentId = Annotated[str, StringConstraints(min_length=1, max_length=200), Lowered]
HospitalId = Annotated[str, StringConstraints(min_length=1, max_length=200), BeforeValidator(_hospital_id)]
Hospitals = Annotated[tuple[HospitalId, ...], CommaList, Field(max_length=2000)]
NewHospitalId = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9][A-Z0-9_-]{0,23}$"), BeforeValidator(_hospital_id)]
LoggedHospital = Annotated[str, AfterValidator(_as_known_here)]
"""A hospital in an event. Each region writes its own bare and another's as `region:ID`, and reads them likewise."""
LoggedAsset = LoggedHospital
"""A trailer in an event, which crosses a border in the same way."""
RegionId = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9_-]{0,39}$"), Lowered]
Slug = RegionId
"""A short id in lower case."""
Sector = Annotated[str, StringConstraints(min_length=1, max_length=60), Lowered]


class Point(Model):
    """A position, in decimal degrees."""

    lat: Latitude
    lon: Longitude
