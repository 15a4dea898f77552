"""An age as people give it: 34, "6 months", "30s" or "adult"."""

import re
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field, model_validator

from cmed_schemas.base import Model, Numeric

_YEARS_IN = {"year": 1, "month": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25}
_UNITS = {
    "year": r"y|yo|y/o|y\.o|yrs?|years?",
    "month": r"mos?|m/o|mths?|months?",  # a bare m is as likely to mean male
    "week": r"w|wks?|weeks?",
    "day": r"d|days?",
}
_DECADES = ("twenties", "thirties", "forties", "fifties", "sixties", "seventies", "eighties", "nineties")
# The years stand in for the word when a hospital is advised or a patient is searched for. An adult could be any age.
_STAGES = {"newborn": 0, "infant": 0.5, "toddler": 2, "child": 8, "teen": 16, "adult": None, "elderly": 80}
_SAME_STAGE = {"baby": "infant", "kid": "child", "teenager": "teen", "teens": "teen", "senior": "elderly"}
_NUMBER = r"\d{1,3}(?:\.\d+)?"


class Reading(NamedTuple):
    years: float | None
    words: str | None = None
    """Made here and never copied from the input, since an age goes on the air."""


def read_age(typed: str) -> Reading | None:
    text = " ".join(typed.lower().split()).removesuffix(" old").rstrip(".")
    if text in {"", "unknown", "unk", "?"}:
        return Reading(None)
    if (stage := _SAME_STAGE.get(text, text)) in _STAGES:
        return Reading(_STAGES[stage], stage)
    if text in _DECADES:
        text = f"{20 + 10 * _DECADES.index(text)}s"
    if decade := re.fullmatch(r"([1-9]0)['\u2019]?s", text):
        return Reading(int(decade[1]) + 5, f"{decade[1]}s")
    if about := re.fullmatch(rf"(?:about |approx\.? |~ ?)({_NUMBER})", text):
        return Reading(float(about[1]), f"about {float(about[1]):g}")
    if (span := re.fullmatch(r"(\d{1,3}) ?(?:-|to) ?(\d{1,3})", text)) and int(span[1]) < int(span[2]):
        return Reading((int(span[1]) + int(span[2])) / 2, f"{int(span[1])} to {int(span[2])}")
    return _in_units(text)


def _in_units(text: str) -> Reading | None:
    for unit, spellings in _UNITS.items():
        if found := re.fullmatch(rf"({_NUMBER})[ -]?(?:{spellings})(?:-old)?", text):
            number = float(found[1])
            words = None if unit == "year" else f"{number:g} {unit}{'s' * (number != 1)}"
            return Reading(round(number * _YEARS_IN[unit], 2), words)
    return None


def _in_years(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    if reading := read_age(given):
        return reading.years
    try:
        return float(given)
    except ValueError:
        raise ValueError('should be years, or such as "6 months", "30s", "child" or "adult"') from None


def _in_our_words(given: Any) -> Any:
    return (reading := read_age(given)) and reading.words if isinstance(given, str) else given


Years = Annotated[float, Field(ge=0, le=130), Numeric]
Age = Annotated[Years | None, BeforeValidator(_in_years, json_schema_input_type=Years | str | None)]


class Aged(Model):
    age: Age = None
    """In years. Words such as "6 months", "30s" and "adult" are read too."""
    age_text: Annotated[str | None, BeforeValidator(_in_our_words)] = None
    """The age as it was given, if that was not in years. It is set from `age`, and is what people are shown."""

    @model_validator(mode="before")
    @classmethod
    def _keep_the_words(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(given.get("age"), str):
            return given | {"age_text": given["age"]}
        return given

    @property
    def has_age(self) -> bool:
        return self.age is not None or self.age_text is not None

    @property
    def age_in_words(self) -> str | None:
        return self.age_text or (None if self.age is None else f"{self.age:g}")
