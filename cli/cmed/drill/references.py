"""`$name.field` in a drill: a value that is not known until the drill is played."""

import re
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Any, TypeGuard

from cmed.drill.notes import Missed
from cmed.drill.times import read_time
from cmed_schemas.reading import Path

ADVICE = "$advice"
"""The hospital that the product ranks first for the command's patients or trip."""

_REFERENCE = re.compile(r"\$[A-Za-z]\S*")
_NOW = re.compile(r"\$now(?:([+-])([0-9:]+))?")


def is_reference(value: Any) -> TypeGuard[str]:
    return isinstance(value, str) and _REFERENCE.fullmatch(value) is not None


def references_in(value: Any, path: Path = ()) -> Iterator[tuple[Path, str]]:
    if is_reference(value):
        yield path, value
    elif isinstance(value, dict | list | tuple):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from references_in(part, (*path, key))


def name_and_fields(reference: str) -> tuple[str, list[str]]:
    name, *fields = reference[1:].lower().split(".")
    return name, fields


def offset_from_now(reference: str) -> int | None:
    """The drill seconds in `$now+5:00`, or None for any other reference."""
    if not (found := _NOW.fullmatch(reference)):
        return None
    sign, time = found.groups()
    return 0 if time is None else read_time(time) * (-1 if sign == "-" else 1)


class Memory:
    """What earlier steps were told to remember."""

    def __init__(self, speed: float) -> None:
        self._speed = speed
        self._kept: dict[str, Any] = {}

    def keep(self, name: str | None, value: Any) -> None:
        if name:
            self._kept[name] = value

    def fill(self, value: Any) -> Any:
        """Replace every reference but the advice, which has to be asked for."""
        return _replace(value, self._recall)

    def _recall(self, reference: str) -> Any:
        if reference == ADVICE:
            return reference
        if (offset := offset_from_now(reference)) is not None:
            return (datetime.now(UTC) + timedelta(seconds=offset / self._speed)).isoformat()
        name, fields = name_and_fields(reference)
        try:
            value = self._kept[name]
            for field in fields:
                value = value[int(field) if isinstance(value, list) else field]
        except (LookupError, TypeError, ValueError):
            raise Missed(f"Nothing was remembered for {reference}.") from None
        return value


def _replace(value: Any, recall: Callable[[str], Any]) -> Any:
    if isinstance(value, dict):
        return {key: _replace(part, recall) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return [_replace(part, recall) for part in value]
    return recall(value) if is_reference(value) else value
