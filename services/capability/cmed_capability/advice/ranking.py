"""Ranks hospitals for one load by minutes until care, weighted by urgency. A planning model, not clinical evidence."""

from collections.abc import Mapping, Sequence
from math import exp, fsum
from typing import NamedTuple

from cmed_capability.advice import weights as w
from cmed_capability.advice.candidates import Candidate, Scene
from cmed_capability.advice.queues import trusted_room, wait_minutes
from cmed_capability.advice.suitability import Case, able_to_take, mismatches
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Category, Tally

SCARCE_UNDER_SHARE = 0.5


class Cost(NamedTuple):
    """In minutes, weighted by urgency. Travel is apart, since its price changes as the scene empties."""

    wait: float
    mismatch: float
    sparing: float
    """For taking room that walk-ins, or patients who need a scarce specialty, are likely to want."""


class Ranked(NamedTuple):
    total: float
    candidate: Candidate
    travel: float
    """What the journey costs, the round trip included."""
    cost: Cost


class Scales:
    """Weighs any load from one scene against these hospitals."""

    def __init__(self, candidates: Sequence[Candidate], scene: Scene, weights: w.Weights = w.TUNED) -> None:
        self._scene, self._weights = scene, weights
        # A hospital with no position is not taken to be next door.
        self._farthest = max((each.travel for each in candidates if each.travel is not None), default=0)
        self._crowd = _walk_ins_to_come(candidates, scene)
        few = SCARCE_UNDER_SHARE * len(candidates)
        self._scarce = {need for need in w.SCARCE if sum(need in each.capabilities for each in candidates) < few}

    def cases(self, load: Sequence[Casualty]) -> list[Case]:
        return [Case.of(patient, self._scene.type) for patient in load if patient.category is not Category.BLACK]

    def minutes(self, candidate: Candidate) -> float:
        return self._farthest if candidate.travel is None else candidate.travel

    def price_of_travel(self, load: Sequence[Case], waiting: Tally) -> float:
        """A minute's travel delays this load, and its round trip delays whoever is left behind."""
        weights, aboard = self._weights, sum(self._weights.of(case.category) for case in load)
        if not self._scene.ambulances:
            return aboard
        if all(case.category is Category.GREEN for case in load):
            return aboard  # they go last or by bus, so nobody urgent waits for their vehicle
        left = max(0, weights.red * max(0, waiting.red) + max(0, waiting.yellow) - aboard)
        return aboard + 2 * weights.round_trip * min(left / self._scene.ambulances, weights.most_left_behind)

    def wait(self, candidate: Candidate, category: Category, more: int, weights: w.Weights) -> float:
        crowd = self._crowd.get(candidate.hospital.id, 0) * w.WALKING_SHARE[category]
        return wait_minutes(candidate, category, more + crowd, weights)

    def cost(self, load: Sequence[Case], candidate: Candidate, planned: Mapping[Category, int] | None = None) -> Cost:
        """`planned` are those that a plan has already given this hospital."""
        weights, more = self._weights, dict(planned or ())
        wait = mismatch = sparing = 0.0
        for case in load:
            category = case.category
            weight, before = weights.of(category), more.get(category, 0)
            more[category] = before + 1
            wait += weight * self.wait(candidate, category, before, weights)
            for minutes, _ in mismatches(case, candidate, weights):
                mismatch += weight * minutes
            if category is Category.GREEN:
                crowd = self._crowd.get(candidate.hospital.id, 0) * w.WALKING_SHARE[category]
                sparing += weight * weights.spare_for_walk_ins * crowd / max(1, trusted_room(candidate, category))
            elif category is Category.RED and self._scene.estimate:
                sparing += weight * weights.reserve * self._unneeded(load, candidate)
        return Cost(wait, mismatch, sparing)

    def _unneeded(self, load: Sequence[Case], candidate: Candidate) -> int:
        if scarce := self._scarce & candidate.capabilities:
            for case in load:
                scarce.difference_update(case.needs, (case.presumed,))
        return len(scarce)


def _walk_ins_to_come(candidates: Sequence[Candidate], scene: Scene) -> dict[str, float]:
    """For each hospital, the part of the incident's patients from whom its walk-ins are still to come."""
    to_come = scene.estimate - scene.walked_in / sum(w.WALKING_SHARE.values())
    if to_come <= 0:
        return {}
    near = ((each.hospital, each.travel) for each in candidates if each.travel is not None)
    pull = {hospital.id: exp(-minutes / w.WALK_IN_FALL_OFF_MINUTES) for hospital, minutes in near}
    all_pull = fsum(pull.values()) or 1  # exact, so that the order of the hospitals cannot break a tie
    return {hospital: to_come * share / all_pull for hospital, share in pull.items()}


def rank(
    load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene, weights: w.Weights = w.TUNED
) -> list[Ranked]:
    """Best first, without any that cannot take a contaminated load."""
    scales = Scales(candidates, scene, weights)
    cases = scales.cases(load)
    price = scales.price_of_travel(cases, scene.waiting)
    ranked = []
    for candidate in able_to_take(load, candidates):
        travel, cost = price * scales.minutes(candidate), scales.cost(cases, candidate)
        ranked.append(Ranked(sum(cost) + travel, candidate, travel, cost))
    return sorted(ranked, key=lambda each: (each.total, each.candidate.hospital.id))
