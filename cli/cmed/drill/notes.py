"""What the player has to say while it plays, and at the end."""

from collections.abc import Callable
from enum import StrEnum

from cmed_schemas.base import Model


class Missed(Exception):
    """Something that the drill expected did not come true."""


class Kind(StrEnum):
    STORY = "story"
    ENTRY = "entry"
    MET = "met"
    MISSED = "missed"
    PROMPT = "prompt"


class Note(Model):
    seconds: float
    """On the drill's clock."""
    kind: Kind
    text: str


Narrate = Callable[[Note], None]
Tell = Callable[[Kind, str], None]


class Outcome(Model):
    drill: str
    passed: bool
    incident: str | None
    entries: int
    met: int
    missed: tuple[str, ...]
