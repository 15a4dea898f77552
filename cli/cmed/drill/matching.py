"""Compares what a view shows with what a drill expects of it. Everything expected arrives as text."""

import json
import operator
import re
from collections.abc import Iterator
from typing import Any

_BOUNDS = {"at least": operator.ge, "at most": operator.le, "more than": operator.gt, "less than": operator.lt}
_BOUND = re.compile(rf"({'|'.join(_BOUNDS)}) (-?[0-9]+(?:\.[0-9]+)?)")
_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}


def differences(expected: Any, shown: Any, field: str = "") -> Iterator[str]:
    """Each way in which `shown` falls short. Fields that are not mentioned may hold anything."""
    if isinstance(expected, dict) and isinstance(shown, dict):
        for name, part in expected.items():
            within = f"{field}.{name}".removeprefix(".")
            yield from differences(part, shown[name], within) if name in shown else [f"there is no {within}"]
    elif not _fits(expected, shown):
        yield f"{field} is {_written(shown)}, expected {_written(expected)}"


def matches(expected: Any, shown: Any) -> bool:
    return next(differences(expected, shown), None) is None


def is_comparison(expected: str) -> bool:
    text = expected.lower()
    return text == "none" or text.startswith(("not ", "contains ")) or _BOUND.fullmatch(text) is not None


def _fits(expected: Any, shown: Any) -> bool:
    if isinstance(expected, list):
        return isinstance(shown, list) and (all(_fits(each, shown) for each in expected) if expected else not shown)
    if isinstance(expected, dict):
        return isinstance(shown, list) and any(matches(expected, each) for each in shown)
    text = _written(expected).casefold()
    if text.startswith("not "):
        return not _fits(text.removeprefix("not "), shown)
    if text == "none":
        return shown is None or shown == []
    return any(_fits(text, each) for each in shown) if isinstance(shown, list) else _is(text, shown)


def _is(text: str, shown: Any) -> bool:
    if isinstance(shown, bool):
        return _TRUTHS.get(text) is shown
    if isinstance(shown, int | float):
        if bound := _BOUND.fullmatch(text):
            return bool(_BOUNDS[bound[1]](shown, float(bound[2])))
        return _number(text) == shown
    if isinstance(shown, str):
        part = text.removeprefix("contains ")
        return text == shown.casefold() or (part != text and part in shown.casefold())
    return False


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _written(value: Any) -> str:
    return "none" if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
