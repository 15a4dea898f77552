"""Reads `field=value` arguments into the fields of a command or a query."""

import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from cmed.mistakes import Mistake
from cmed.shapes import fields_of, is_a, item_of
from cmed_schemas.documents import MOST_BYTES, decode
from cmed_schemas.messages import Request
from cmed_schemas.reading import read_object

_SEVERAL = re.compile(r"([0-9]{1,3}) +(\S.*)")
_FIGURES = re.compile(r"[0-9]+ +\w+( *, *[0-9]+ +\w+)*")


def read_arguments(request: type[Request], arguments: Iterable[str]) -> dict[str, Any]:
    """Values stay text where they can, for the model to read. A later argument overrides an earlier one."""
    fields: dict[str, Any] = {}
    for argument in arguments:
        if argument == "-" or argument.startswith(("{", "@")):
            fields |= read_object(_body(argument).encode(errors="replace"))
            continue
        name, equals, text = argument.partition("=")
        if not (name and equals):
            raise Mistake(f'Write "{argument}" as field=value, and put a value with spaces in quotes.')
        fields = _placed(fields, request, name.lower().replace("-", "_").split("."), text, name)
    return fields


def _body(argument: str) -> str:
    if argument.startswith("{"):
        return argument
    if argument == "-":
        return decode(sys.stdin.buffer.read(MOST_BYTES))
    try:
        with Path(argument[1:]).open("rb") as file:
            return decode(file.read(MOST_BYTES))
    except OSError as error:
        raise Mistake(f"{argument[1:]} cannot be read: {error.strerror}.") from None


def _placed(held: Any, shape: Any, path: list[str], text: str, name: str) -> Any:
    """`held`, with the value put at `path`."""
    if not path:
        value = _value(shape, text, name)
        return held + value if isinstance(held, list) and isinstance(value, list) and value else value
    step, *rest = path
    if (item := item_of(shape)) is None:
        held = held if isinstance(held, dict) else {}
        return held | {step: _placed(held.get(step), fields_of(shape).get(step), rest, text, name)}
    held = held if isinstance(held, list) else []
    if not step.isdecimal() or len(step) > 4 or int(step) > len(held):
        raise Mistake(f"{name}: this is a list, so number its items in order from 0, as in patients.0.category=red.")
    index = int(step)
    return [
        *held[:index],
        _placed(held[index] if index < len(held) else None, item, rest, text, name),
        *held[index + 1 :],
    ]


def _value(shape: Any, text: str, name: str) -> Any:
    item = item_of(shape)
    if not (item or is_a(shape, BaseModel) or is_a(shape, dict)):
        return text or None
    if text.startswith(("{", "[") if item else "{"):
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            raise Mistake(f"{name}: this starts like JSON, but is not valid JSON.") from None
    if item:
        return [each for part in text.split(",") if part.strip() for each in _items(item, part.strip(), name)]
    return _abbreviated(shape, text)


def _items(item: Any, text: str, name: str) -> list[Any]:
    """`2 red` is two patients."""
    if is_a(item, BaseModel) and (several := _SEVERAL.fullmatch(text)):
        return [_value(item, several[2], name) for _ in range(int(several[1]))]
    return [_value(item, text, name)]


def _abbreviated(shape: Any, text: str) -> Any:
    """`red` is a whole patient, `Main St` a whole location, and `3 red, 5 yellow` whole counts."""
    known = shape.model_fields if is_a(shape, BaseModel) else {}
    required = [name for name, field in known.items() if field.is_required()]
    if len(required) == 1:
        return {required[0]: text}
    if _FIGURES.fullmatch(text):
        pairs = [part.lower().split() for part in text.split(",")]
        figures = {word: figure for figure, word in pairs}
        return figures if len(figures) == len(pairs) else text
    return text
