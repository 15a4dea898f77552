"""What an event or a request is about, and in what earnest."""

from collections.abc import Callable
from typing import NamedTuple

from cmed_schemas.base import (
    Model,
    Word,
)

Names = Callable[[str], str]
"""Gives a hospital's name for its id."""


class Mode(Word):
    """In what earnest."""

    ACTUAL = "actual"
    DRILL = "drill"
    TEST = "test"


class Scope(NamedTuple):
    """What an event or a request is about. Who may see or send it follows from this."""

    incident: str | None = None
    hospital: str | None = None


class Scoped(Model):
    @property
    def scope(self) -> Scope:
        return Scope()

    @classmethod
    def check_scope(cls, *parts: str) -> None:
        """A field that the scope left out would be open to every link, or to every hospital."""
        given = {part: part for part in parts if part in cls.model_fields}
        scope = cls.model_construct(None, **given).scope._asdict()
        if missing := [part for part in given if scope[part] != part]:
            raise TypeError(f"{cls.__name__} has the field {missing[0]}, so its scope must give that")
