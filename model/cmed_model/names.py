"""How alike two spellings of a person's name are."""

import re
import unicodedata
from itertools import groupby, pairwise

from rapidfuzz.distance import OSA

LONGEST_WORD = 24
BEGINNING = 4
ALIKE = 0.6
SAME_PERSON = 0.75

# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "ħ": "h", "\u0131": "i"}
    | dict.fromkeys("'\u2019\u02bb\u02bc`", "")
)
_SOUNDS = str.maketrans("cqgxzjvwbdm", "kkksskffptn")
_PARTICLE = re.compile(r"(?:al|el|de|di|la|le|mc|mac|van|von|bin|o)(?=.{5})")


def words(text: str | None) -> list[str]:
    """Without letter case, accents or punctuation, and each once."""
    letters = (each for each in unicodedata.normalize("NFKD", text or "").casefold() if not unicodedata.combining(each))
    found = re.findall(r"[^\s!-/:-@\[-`{-~\u2010-\u2027]+", "".join(letters).translate(_PLAIN))
    return list(dict.fromkeys(word[:LONGEST_WORD] for word in found))


def forms(name: str | None) -> list[list[str]]:
    """For each word, the ways that it may have been written down. Al-Rashid is also Alrashid, and that is Rashid."""
    found = {word: [word] for word in words(name)}
    for word, ways in found.items():
        if particle := _PARTICLE.match(word):
            ways.append(word[particle.end() :])
    for first, second in pairwise(found):
        if len(first) < BEGINNING:  # a longer word is matched as the beginning of the two
            for word in (first, second):
                found[word].append((first + second)[:LONGEST_WORD])
    return list(found.values())


def sound(word: str) -> str:
    """Roughly its consonants, so that Mohammed is Muhamad and Katherine is Cathryn."""
    letters = groupby(word.replace("ph", "f").replace("h", "").translate(_SOUNDS))
    return "".join(letter for letter, _ in letters if letter not in "aeiouy")


def fit(asked: str | None, known: str | None) -> list[float]:
    """For each word that is asked, from 0 to 1, how alike the nearest word of the known name is."""
    others = [(other, other == ways[0]) for ways in forms(known) for other in ways]
    return [
        max(
            (_alike(way, other, whole=is_whole and way == ways[0]) for way in ways for other, is_whole in others),
            default=0,
        )
        for ways in forms(asked)
    ]


def could_be_one_person(one: str, other: str) -> bool:
    """A middle name may be missing from either. A surname in common is not enough, since families travel together."""
    return any(min(fit(*pair), default=0) >= SAME_PERSON for pair in ((one, other), (other, one)))


def _alike(asked: str, known: str, *, whole: bool) -> float:
    """Words that were joined or cut must be close, or Al Brown would be like Al Green."""
    likeness = OSA.normalized_similarity(asked, known)
    if not whole:
        return min(likeness, 0.95) if likeness > 0.8 else 0
    if likeness < SAME_PERSON and len(asked) >= BEGINNING and (known.startswith(asked) or sound(asked) == sound(known)):
        return SAME_PERSON
    return likeness if likeness >= ALIKE else 0
