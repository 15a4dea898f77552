"""What a patient is filed under, and what a search looks under. Both are short hashes, in one inverted index.

A word of a name is filed with each of its letters left out in turn, so two spellings that are one slip apart (a letter
added, dropped, changed, or swapped with the next) share a term. It is also filed by its sound and its beginning.
"""

import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import groupby

from cmed_model.trips import tag_key
from cmed_records.projection import searchable
from cmed_schemas.patients import Sex
from cmed_schemas.people import Certainty
from cmed_schemas.reunification import Findable

LONGEST_WORD = 24
BEGINNING = 4

# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ħ": "h", "\u0131": "i"}
    | dict.fromkeys("'\u2019\u02bb\u02bc`", "")
)
_SOUNDS = str.maketrans("cqgxzjvwbdm", "kkksskffptn", "aeiouyh")
_FILLER = frozenset("a an and at has her his in is of on the their to was wearing wears with".split())  # noqa: SIM905


def words(text: str | None) -> list[str]:
    """Without letter case, accents or punctuation, and each once."""
    found = re.findall(r"[^\s!-/:-@\[-`{-~\u2010-\u2027]+", searchable(text or "").translate(_PLAIN))
    return list(dict.fromkeys(word[:LONGEST_WORD] for word in found))


def marks(description: str | None) -> list[str]:
    """The words of a description that tell people apart, without their plurals."""
    kept = (word for word in words(description) if word not in _FILLER)
    return list(dict.fromkeys((word.removesuffix("s") or word).replace("grey", "gray") for word in kept))


def sound(word: str) -> str:
    """Roughly its consonants, so that Mohammed is Muhamad and Katherine is Cathryn."""
    return "".join(letter for letter, _ in groupby(word.replace("ph", "f").translate(_SOUNDS)))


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


def name_words(names: Iterable[str | None]) -> list[str]:
    return words(" ".join(filter(None, names)))


def _terms(patient: Findable) -> Iterator[int]:
    yield from map(tag, (*patient.tags, *patient.aliases))
    for word in name_words([patient.name, *patient.other_names]):
        yield exactly(word)
        yield from spellings(word)
    yield from map(mark, marks(patient.description))
    yield aged(patient.age)
    yield of_sex(patient.sex)
    if patient.identity is not Certainty.CONFIRMED:
        yield UNCONFIRMED
    if not patient.name:
        yield NAMELESS
