"""A latitude and a longitude in degrees, however they are written. What could be read in two ways is not read."""

import re
from collections.abc import Iterator

from pygeodesy import parseDMS

from cmed_schemas.base import Point

_MARKS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2013\u2014", "-")
    | dict.fromkeys("\u2032\u2018\u2019\u00b4`", "'")
    | dict.fromkeys("\u2033\u201c\u201d", '"')
    | dict.fromkeys("\u00ba\u02da*", "°")
)
_RESPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in (
        (r"(?<![A-Z])(?:([NS])O[RU]TH|([EW])[AE]ST)\b", r"\1\2"),
        (r"(?<=\d) ?DEG(?:REES?)?\b", "°"),
        (r"(?<=\d) ?MIN(?:UTES?)?\b", "'"),
        (r"(?<=\d) ?SEC(?:ONDS?)?\b|''", '"'),
        (r"\bLO?NG?(?:ITUDE)?\b[ :=]*([^A-Z]+?)[ ,;]*\bLAT(?:ITUDE)?\b[ :=]*([^A-Z]+)", r"\2, \1"),
        (r"\bLAT(?:ITUDE)?\b[ :=]*", ""),
        (r"[ ,;]*\bLO?NG?(?:ITUDE)?\b[ :=]*", ", "),
        (r"^(-?\d+),(\d{3,})[ ;,]+(-?\d+),(\d{3,})$", r"\1.\2, \3.\4"),
        # Aviators and satellite receivers run the parts together: 422048N 0710550W, and 4220.802N 07105.832W.
        (
            r"\b(\d\d)(\d\d)(\d\d(?:\.\d+)?) ?([NS])[ ,/]*(\d{3})(\d\d)(\d\d(?:\.\d+)?) ?([EW])\b",
            r"\1 \2 \3\4 \5 \6 \7\8",
        ),
        (r"\b(\d\d)(\d\d\.\d+)[ ,]?([NS])[ ,/]*(\d{3})(\d\d\.\d+)[ ,]?([EW])\b", r"\1 \2\3 \4 \5\6"),
    )
]

_STRETCH = re.compile(r"""(?:[-+0-9.°'":,;/ ]|(?<![A-Z'])[NSEW](?![A-Z])|(?<=\d')[NSEW](?![A-Z]))+""")
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_LAST = r"[0-9]{1,2}(?:\.[0-9]+)?"
_AFTER_DEGREES = r"[-+]?[0-9]{1,3}(?: ?° ?|[ :-])"
_SPELLINGS = (
    r"[-+]?[0-9]{1,3}(?:\.[0-9]+(?: ?°)?| ?°)",
    rf"{_AFTER_DEGREES}{_LAST}(?: ?')?",
    rf"""{_AFTER_DEGREES}[0-9]{{1,2}}(?: ?' ?|[ :-]){_LAST}(?: ?")?""",
)
_BETWEEN = r"(?: ?[,;/] ?| )"
# Both angles are spelled alike. Otherwise "Route 9 42.35, -71.08" would begin with 9 degrees and 42.35 minutes.
_PAIRS = [
    re.compile(pair)
    for angle in _SPELLINGS
    for pair in (
        rf"(?P<a>{angle}){_BETWEEN}(?P<b>{angle})(?P<a_side>)(?P<b_side>)",
        rf"(?P<a>{angle}) ?(?P<a_side>[NSEW]){_BETWEEN}?(?P<b>{angle}) ?(?P<b_side>[NSEW])",
        rf"(?P<a_side>[NSEW]) ?(?P<a>{angle}){_BETWEEN}?(?P<b_side>[NSEW]) ?(?P<b>{angle})",
    )
]
_PRECISE = re.compile(r"\d\.\d{3}|\d ?°")


def read(text: str) -> Point | None:
    """The one position in the text, which may have words around it."""
    plain = _respelled(text)
    found = {point for stretch in _stretches(plain) for point in _readings(stretch, among_words=stretch != plain)}
    return found.pop() if len(found) == 1 else None


def resembles(text: str) -> bool:
    return bool(_PRECISE.search(_respelled(text)))


def _respelled(text: str) -> str:
    plain = " ".join(text.upper().translate(_MARKS).split())
    for pattern, spelling in _RESPELLINGS:
        plain = pattern.sub(spelling, plain)
    return " ".join(plain.split()).strip("()[] .,")


def _stretches(text: str) -> Iterator[str]:
    for found in _STRETCH.finditer(text):
        # A number that runs into a word may be a slip of the hand, as in -71.O972.
        beside = text[: found.start() + 1][-2:], text[found.end() - 1 :][:2]
        if not (re.fullmatch(r"[A-Z][0-9.]", beside[0]) or re.fullmatch(r"[0-9.][A-Z]", beside[1])):
            yield re.sub(r"^- | -$", "", found[0].strip(" ,;:/."))


def _readings(stretch: str, *, among_words: bool) -> Iterator[Point]:
    for found in filter(None, (pair.fullmatch(stretch) for pair in _PAIRS)):
        first, second = (found["a"], found["a_side"]), (found["b"], found["b_side"])
        if not (_PRECISE.search(stretch) or (not among_words and re.search(r"\d\.\d|[ ,]-|[NS]", stretch))):
            continue  # house numbers, or mile markers
        if first[1] in {"E", "W"}:
            first, second = second, first
        lat, lon = _angle(*first, sides="NS"), _angle(*second, sides="EW")
        if lat is not None and lon is not None and abs(lat) <= 90 and abs(lon) <= 180:
            yield Point(lat=lat, lon=lon)


def _angle(written: str, side: str, *, sides: str) -> float | None:
    """`sides` is the positive hemisphere and then the negative one."""
    parts, is_negative = re.findall(_NUMBER, written), written.startswith("-")
    if side not in sides or (is_negative and side == sides[0]) or any(float(part) >= 60 for part in parts[1:]):
        return None
    size = float(parseDMS(" ".join(parts), sep=" "))
    return -size if is_negative or side == sides[1] else size
