"""How well a patient fits what was asked, and why."""

from collections.abc import Iterator
from typing import NamedTuple

from rapidfuzz.distance import OSA

from cmed_model.trips import tag_key
from cmed_records.finding import terms
from cmed_schemas.patients import Sex
from cmed_schemas.people import Certainty
from cmed_schemas.reunification import Findable, FindPatients

ALIKE = 0.6
_TOLD_APART = {Sex.FEMALE, Sex.MALE}


class Point(NamedTuple):
    weight: float
    reason: str


def points(query: FindPatients, patient: Findable) -> list[Point]:
    """Empty when they do not fit. A tag outweighs a name, and a name outweighs looks."""
    known, looks = [*_by_tag(query, patient), *_by_name(query, patient)], list(_by_looks(query, patient))
    if known:
        return known + looks
    # Whoever is not confirmed may be the one who is sought, whatever name they are under.
    by_looks = not query.tag and not (query.name and patient.identity is Certainty.CONFIRMED)
    if not (by_looks and looks and all(each.weight > 0 for each in looks)):
        return []
    return [*looks, Point(3, "They have no name yet")] if query.name and not patient.name else looks


def _by_tag(query: FindPatients, patient: Findable) -> Iterator[Point]:
    if key := tag_key(query.tag):
        if key in map(tag_key, patient.tags):
            yield Point(1000, "The tag is the same")
        elif key in map(tag_key, patient.aliases):
            yield Point(1000, "The alias is the same")


def _alike(asked: str, known: str) -> float:
    likeness = OSA.normalized_similarity(asked, known)
    if (
        likeness < 0.75
        and len(asked) >= terms.BEGINNING
        and (known.startswith(asked) or terms.sound(asked) == terms.sound(known))
    ):
        return 0.75
    return likeness if likeness >= ALIKE else 0


def _by_name(query: FindPatients, patient: Findable) -> Iterator[Point]:
    asked, best = terms.words(query.name), Point(0, "")
    for name in (patient.name, *patient.other_names) if asked else ():
        known = terms.words(name)
        each = [max((_alike(word, other) for other in known), default=0) for word in asked]
        which = "name" if name == patient.name else "earlier name"
        how = "is the same" if min(each) == 1 else "is alike" if min(each) else "is alike in part"
        weight = 100 * sum(each) / len(each) - (name != patient.name)
        if weight > best.weight:
            best = Point(weight, f"The {which} {how}")
    if best.weight:
        yield best


def _by_looks(query: FindPatients, patient: Findable) -> Iterator[Point]:
    if query.age is not None and patient.age is not None:
        out = abs(query.age - patient.age) / (terms.leeway(query.age) + 1)
        yield Point(4 - 3 * out, "The age is close") if out <= 1 else Point(-4, "The age differs")
    if query.sex in _TOLD_APART and patient.sex in _TOLD_APART:
        yield Point(1, "The sex is the same") if query.sex is patient.sex else Point(-4, "The sex differs")
    if asked := terms.marks(query.description):
        known = set(terms.marks(patient.description))
        if shared := [word for word in asked if word in known]:
            yield Point(20 * len(shared) / len(asked), f"The description shares {len(shared)} of {len(asked)} words")
