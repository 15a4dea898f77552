"""What a patient is filed under, and what a search looks under. Both are short hashes, in one inverted index.

A word of a name is filed with each of its letters left out in turn, so two spellings that are one slip apart (a letter
added, dropped, changed, or swapped with the next) share a term. It is also filed by its sound and its beginning.
"""

import re
import zlib
from collections.abc import Iterator
from itertools import chain

from cmed_model.names import BEGINNING, forms, sound, words
from cmed_model.trips import tag_key
from cmed_schemas.features.patients import Certainty
from cmed_schemas.features.reunification import Findable
from cmed_schemas.patients import Sex

_FILLER = frozenset("a an and at has her his in is of on the their to was wearing wears with".split())  # noqa: SIM905
_ENDING = re.compile(r"(?<=.{3})(?:(?<!s)s|es|ed|e)$")
_SAME = {"grey": "gray", "spectacl": "glass", "eyeglass": "glass", "moustach": "mustach", "plait": "braid"}


def marks(description: str | None) -> list[str]:
    """The words of a description that tell people apart, without their endings: blonde is blond, and bearded beard."""
    stems = (_ENDING.sub("", word) for word in words(description) if word not in _FILLER)
    return list(dict.fromkeys(_SAME.get(stem, stem) for stem in stems))


def term(kind: str, value: object) -> int:
    return zlib.crc32(f"{kind} {value}".encode()) - 2**31


def spellings(word: str) -> list[int]:
    near = {word, *(word[:n] + word[n + 1 :] for n in range(len(word)) if len(word) > 2)}
    found = [term("near", each) for each in near]
    found += [term("begins", word[:BEGINNING])] if len(word) >= BEGINNING else []
    return [*found, term("sounds", heard)] if len(heard := sound(word)) > 2 else found


def exactly(word: str) -> int:
    return term("name", word)


def mark(word: str) -> int:
    return term("mark", word)


def tag(text: str) -> int:
    return term("tag", tag_key(text))


def aged(years: float | None) -> int:
    return term("age", None if years is None else int(years))


def of_sex(sex: Sex | None) -> int:
    return term("sex", sex if sex in {Sex.FEMALE, Sex.MALE} else None)


UNCONFIRMED = term("identity", "unconfirmed")
NAMELESS = term("identity", "unknown")


def leeway(age: float) -> float:
    """How far out a stranger's guess at an age may be."""
    return max(2, age / 5)


def ages_near(age: float) -> list[int]:
    return [aged(each) for each in range(max(0, int(age - leeway(age))), int(age + leeway(age)) + 1)]


def filed_under(patient: Findable) -> list[int]:
    return sorted(set(_terms(patient)))


def _terms(patient: Findable) -> Iterator[int]:
    yield from map(tag, (*patient.tags, *patient.aliases))
    for name in (patient.name, *patient.other_names):
        yield from map(exactly, words(name))
        for way in chain(*forms(name)):
            yield from spellings(way)
    yield from map(mark, marks(patient.description))
    yield aged(patient.age)
    yield of_sex(patient.sex)
    if patient.identity is not Certainty.CONFIRMED:
        yield UNCONFIRMED
    if not patient.name:
        yield NAMELESS
