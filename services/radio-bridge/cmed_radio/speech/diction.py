"""Written words as a dispatcher says them."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

from cmed_schemas.features.region.file import Region

SMALL = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
ALPHABET = (
    *("Alpha", "Bravo", "Charlie", "Delta", "Echo", "Foxtrot", "Golf", "Hotel", "India", "Juliet", "Kilo", "Lima"),
    *("Mike", "November", "Oscar", "Papa", "Quebec", "Romeo", "Sierra", "Tango", "Uniform", "Victor", "Whiskey"),
    *("X-ray", "Yankee", "Zulu"),
)
USUAL = {"C-MED": "see med", "CMED": "see med", "METHANE": "methane", "HAZMAT": "hazmat", "&": "and", "Mt.": "Mount"}
STREETS = {"St": "Street", "Ave": "Avenue", "Rd": "Road", "Blvd": "Boulevard", "Hwy": "Highway", "Rte": "Route"}
LONGEST_PHRASE = 160  # letters; even as digits, that fits one transmission

_TIME = re.compile(r"\b([01]?\d|2[0-3]):([0-5]\d)\b")
_SAINT = re.compile(r"(^|[.,:] |\b[a-z]+ )St\.? (?=[A-Z])")
_STREET = re.compile(rf"\b({'|'.join(STREETS)})\b(\.(?= [a-z0-9]))?")
_LETTERS_AND_NUMBER = re.compile(r"\b([A-Z]{1,3})-?(\d{1,4})\b")
_NAME_AND_NUMBER = re.compile(
    r"\b(?!About|Estimate)([A-Z][a-z]+)[ -]?(\d{3,4}|0\d)\b"
    r"(?![,.]\d| (?:red|yellow|green|gray|black|patient|minute|bed))"
)
_INITIALS = re.compile(r"\b[A-Z]{2,4}\b")


def plain(text: str) -> str:
    """Only letters, digits and the punctuation of prose, in which no engine can find markup or phonemes."""
    text = unicodedata.normalize("NFKC", text).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    return " ".join("".join(each if each.isalnum() or each in ".,:;?!'-%" else " " for each in text).split())


def _pair(digits: str) -> str:
    number = int(digits)
    if len(digits) == 2 and number < 10:
        return f"zero {SMALL[number]}"
    return SMALL[number] if number < 20 else f"{TENS[number // 10 - 2]} {SMALL[number % 10]}".removesuffix(" zero")


def _in_pairs(digits: str) -> str:
    """214 is "two fourteen", and 1500 "fifteen hundred"."""
    if len(digits) <= 2:
        return _pair(digits)
    return f"{_pair(digits[:-2])} {'hundred' if digits.endswith('00') else _pair(digits[-2:])}"


def _spelled(letters: str) -> str:
    return "-".join(letters)


def call_sign(sign: str) -> str:
    marks = sign.upper().replace(" ", "")
    return ", ".join(SMALL[int(mark)] if mark.isdigit() else ALPHABET[ord(mark) - ord("A")] for mark in marks) + "."


def pronunciations(region: Region) -> dict[str, str]:
    members = (*region.hospitals, *region.participants)
    names = {each.name: say for each in members if (say := region.radio.station(each.id).say)}
    return region.radio.pronunciations | names


def spoken(text: str, sounds: Mapping[str, str]) -> str:
    known = {word.lower(): sound for word, sound in {**USUAL, **sounds}.items()}
    words = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
    text = re.sub(rf"(?<!\w)(?:{words})(?!\w)", lambda at: known.get(at[0].lower(), at[0]), text, flags=re.IGNORECASE)
    text = _TIME.sub(lambda at: _in_pairs(at[1].zfill(2) + at[2]), plain(text))
    text = _STREET.sub(lambda at: STREETS[at[1]], _SAINT.sub(r"\1Saint ", text))
    if not re.search(r"\b[A-Z]{2,} [A-Z]{2,} [A-Z]{2,}\b", text):  # else it was typed in capitals
        text = _INITIALS.sub(lambda at: _spelled(at[0]), text)
    text = _LETTERS_AND_NUMBER.sub(lambda at: f"{_spelled(at[1])}-{_in_pairs(at[2])}", text)
    return _NAME_AND_NUMBER.sub(lambda at: f"{at[1]} {_in_pairs(at[2])}", text)


def phrases(text: str) -> Iterator[str]:
    """Sentences, and pieces of any that is too long."""
    for sentence in re.split(r"(?<=[.?!]) ", text):
        for piece in re.findall(rf"\S.{{0,{LONGEST_PHRASE - 1}}}(?= |$)|\S{{{LONGEST_PHRASE}}}", sentence):
            if any(map(str.isalnum, piece)):
                yield piece
