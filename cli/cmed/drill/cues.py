"""A cue: one entry that one actor is to make."""

from dataclasses import dataclass, field
from typing import Any

from cmed.drill.references import ADVICE
from cmed.drill.steps import Fields
from cmed_schemas.access import Account
from cmed_schemas.messages import COMMANDS, Command
from cmed_schemas.words import sentence

_PLAIN_FROM_THE_SCREEN = {"incident", "trip", "mode", "speed"}


@dataclass(frozen=True)
class Cue:
    actor: Account
    send: str
    fields: Fields = field(default_factory=dict)
    refused: bool = False
    remember: str | None = None
    arrives: bool = True
    unit: str | None = None
    """The vehicle that `fields` names by its trip."""

    @property
    def command(self) -> type[Command]:
        return COMMANDS[self.send]

    @property
    def declares(self) -> bool:
        return "mode" in self.command.model_fields

    def in_words(self) -> str:
        """What to tell a person who is to make this entry."""
        given = {"unit": self.unit} | self.fields
        if given.get("hospital") == self.actor.hospital:
            given.pop("hospital", None)
        details = [
            f"{name} {_worded(value)}" for name, value in given.items() if value and name not in _PLAIN_FROM_THE_SCREEN
        ]
        order = self.send.replace("-", " ").capitalize()
        return sentence(f"{order}: {'; '.join(details)}" if details else order)


def _worded(value: Any) -> str:
    if isinstance(value, list):
        each = [_worded(item) for item in value]
        return ", ".join(
            text if each.count(text) == 1 else f"{each.count(text)} x {text}" for text in dict.fromkeys(each)
        )
    if isinstance(value, dict):
        parts = (part if name == "category" else f"{name} {_worded(part)}" for name, part in value.items() if part)
        return (" " if "category" in value else ", ").join(parts) or "none"
    return "as advised" if value == ADVICE else str(value)
