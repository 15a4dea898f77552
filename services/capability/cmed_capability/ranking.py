"""Ranks hospitals for one load by minutes until care, weighted by urgency. A planning model, not clinical evidence."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import exp

from cmed_model.beds import Beds
from cmed_schemas.patients import Casualty
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Capability, Category, Tally

WEIGHT = {Category.RED: 2.0, Category.YELLOW: 1.0, Category.GREEN: 0.05, Category.BLACK: 0.001}
TREATMENT_MINUTES = {Category.RED: 60, Category.YELLOW: 90, Category.GREEN: 30, Category.BLACK: 0}
FULL_WAIT_MINUTES = 15

MISSING_SPECIALTY_MINUTES = 45
NO_TRAUMA_CENTRE_MINUTES = 45
NO_SURGERY_MINUTES = 30
MINUTES_FOR_EACH_TRAUMA_LEVEL = 4
ADULT_AT_CHILDRENS_MINUTES = 240
NOT_ALERTED_MINUTES = 15
SETTING_UP_DECON_MINUTES = 20
CHILD_UNDER = 15

# What a hospital that has not reported is assumed to take.
CAUTIOUS_TRAUMA_CENTRE = Tally(red=2, yellow=3, green=8)
CAUTIOUS = Tally(red=1, yellow=2, green=5)

WALKING_SHARE = {Category.YELLOW: 0.03, Category.GREEN: 0.17}
WALK_IN_FALL_OFF_MINUTES = 5
MOST_WEIGHT_FOR_EACH_AMBULANCE = 6.0


@dataclass(frozen=True, slots=True)
class Candidate:
    hospital: Hospital
    beds: Beds
    travel: float | None
    alerted: bool = True


@dataclass(frozen=True, slots=True)
class Scene:
    estimate: int = 0
    waiting: Tally = Tally()  # noqa: RUF009  # frozen
    """Those still at the scene, this load included."""
    ambulances: int | None = None
    walked_in: int = 0


@dataclass(frozen=True, slots=True)
class Mismatch:
    minutes: float
    reason: str


def is_child(patient: Casualty) -> bool:
    return Capability.PEDIATRIC in patient.needs or (patient.age is not None and patient.age < CHILD_UNDER)


def needs_of(patient: Casualty) -> set[Capability]:
    return {*patient.needs, *([Capability.PEDIATRIC] if is_child(patient) else [])}


def trauma_level(hospital: Hospital, patient: Casualty) -> int | None:
    return (hospital.pediatric_trauma_level if is_child(patient) else None) or hospital.trauma_level


def mismatches(patient: Casualty, candidate: Candidate) -> Iterator[Mismatch]:
    """What the hospital lacks for this patient, each as the minutes that it costs."""
    hospital, has = candidate.hospital, candidate.beds.capabilities
    for need in sorted(needs_of(patient) - has):
        yield Mismatch(MISSING_SPECIALTY_MINUTES, f"no {need.in_words}")
    if hospital.children_only and not is_child(patient):
        yield Mismatch(ADULT_AT_CHILDRENS_MINUTES, "a children's hospital")
    if Capability.DECON in patient.needs and not candidate.beds.mdu:
        yield Mismatch(SETTING_UP_DECON_MINUTES, "")
    if not candidate.alerted:
        yield Mismatch(NOT_ALERTED_MINUTES, "not alerted")
    if patient.category is Category.RED:
        if level := trauma_level(hospital, patient):
            yield Mismatch(MINUTES_FOR_EACH_TRAUMA_LEVEL * (level - 1), "")
        else:
            yield Mismatch(NO_TRAUMA_CENTRE_MINUTES, "not a trauma centre")
        if Capability.SURGERY not in has | set(patient.needs):
            yield Mismatch(NO_SURGERY_MINUTES, f"no {Capability.SURGERY.in_words}")


def wait_minutes(category: Category, ahead: float, capacity: float) -> float:
    """Capacity is soft: past it the wait grows, because when all are full somebody must still be first."""
    capacity = capacity or 0.5
    if ahead + 0.5 < capacity:
        return FULL_WAIT_MINUTES * (ahead / capacity) ** 2
    return FULL_WAIT_MINUTES + (ahead - capacity + 1) * TREATMENT_MINUTES[category] / capacity


def rank(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> list[Candidate]:
    """Best first."""
    known = [candidate.travel for candidate in candidates if candidate.travel is not None]
    farthest = max(known, default=0)  # a hospital with no position is not taken to be next door
    pull = {each.hospital.id: exp(-each.travel / WALK_IN_FALL_OFF_MINUTES) for each in candidates if each.travel}
    all_pull = sum(pull.values()) or 1
    still_to_walk = max(0, 1 - scene.walked_in / (sum(WALKING_SHARE.values()) * scene.estimate or 1)) * scene.estimate
    urgency = _urgency_left_behind(load, scene)

    def cost(candidate: Candidate) -> tuple[float, str]:
        travel = farthest if candidate.travel is None else candidate.travel
        crowd = still_to_walk * pull.get(candidate.hospital.id, 0) / all_pull
        return _minutes_until_care(load, candidate, travel, crowd) + urgency * 2 * travel, candidate.hospital.id

    return sorted(candidates, key=cost)


def _minutes_until_care(load: Sequence[Casualty], candidate: Candidate, travel: float, crowd: float) -> float:
    beds, hospital = candidate.beds, candidate.hospital
    cautious = CAUTIOUS_TRAUMA_CENTRE if hospital.trauma_level or hospital.pediatric_trauma_level else CAUTIOUS
    capacity = beds.report.fact.counts if beds.report else cautious
    aboard: Counter[Category] = Counter()
    minutes = 0.0
    for patient in load:
        category = patient.category
        ahead = beds.ahead[category] + aboard[category] + crowd * WALKING_SHARE.get(category, 0)
        lacking = sum(mismatch.minutes for mismatch in mismatches(patient, candidate))
        minutes += WEIGHT[category] * (travel + wait_minutes(category, ahead, capacity[category]) + lacking)
        aboard[category] += 1
    return minutes


def _urgency_left_behind(load: Sequence[Casualty], scene: Scene) -> float:
    """The weighted patients for each ambulance whom a long round trip keeps waiting."""
    if not scene.ambulances:
        return 0
    left = scene.waiting - Tally.of(patient.category for patient in load)
    weight = sum(WEIGHT[category] * max(0, left[category]) for category in Category)
    return min(weight / scene.ambulances, MOST_WEIGHT_FOR_EACH_AMBULANCE)
