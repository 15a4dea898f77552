"""Small turns of English that sentences about an incident share."""

from collections.abc import Iterable
from difflib import get_close_matches


def counted(number: float, noun: str) -> str:
    return f"{number:.0f} {noun}{'' if round(number) == 1 else 's'}"


def listed(things: Iterable[str], joiner: str = "and") -> str:
    *first, last = list(things) or [""]
    return f"{', '.join(first)} {joiner} {last}" if first else last


def sentence(text: str) -> str:
    """End somebody's words with one full stop."""
    return text if text.endswith((".", "!", "?")) else f"{text}."


def noted(label: str, text: str | None) -> str:
    """A further sentence, if there is anything to say."""
    return f" {label}: {sentence(text)}" if text else ""


def telephone(name: str, number: str | None) -> str:
    return f"Telephone {name}{f' on {number}' if number else ''}."


def suggestion(typed: str, known: Iterable[str]) -> str:
    by_lower = {word.lower(): word for word in known}
    near = get_close_matches(typed.lower()[:100], by_lower, n=1)
    return f" Did you mean {by_lower[near[0]]}?" if near else ""
