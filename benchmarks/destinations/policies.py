"""The product's ranking, and the simpler rules that it is set against."""

from collections import Counter
from collections.abc import Sequence

from benchmarks.destinations.center import Policy
from cmed_capability.advice.candidates import Candidate, Scene
from cmed_capability.advice.queues import cautious
from cmed_capability.advice.ranking import rank
from cmed_capability.advice.suitability import Case, able_to_take, trauma_level
from cmed_capability.advice.weights import TUNED, Weights
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Category

REACH_MINUTES = 45


def advice(weights: Weights = TUNED) -> Policy:
    return lambda load, candidates, scene: rank(load, candidates, scene, weights)[0].candidate


def _sensible(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> list[Candidate]:
    """Nearest first. No baseline is made to send an adult to a children's hospital, or anybody absurdly far."""
    children = all(Case.of(each, scene.type).child for each in load)
    able = sorted(able_to_take(load, candidates), key=lambda each: each.travel)
    able = [each for each in able if children or not each.hospital.children_only] or able
    return [each for each in able if each.travel <= able[0].travel + REACH_MINUTES]


def _times_filled(load: Sequence[Casualty], candidate: Candidate) -> float:
    """0 while it has room for the worst aboard. Once all are full, each is filled again in turn."""
    worst = min((each.category for each in load), key=list(Category).index)
    room = (candidate.reported or cautious(candidate.hospital))[worst]
    ahead = candidate.ahead[worst] + sum(each.category is worst for each in load) - 1
    return ahead // room if room else 2 * ahead + 1


def nearest(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> Candidate:
    return _sensible(load, candidates, scene)[0]


def round_robin() -> Policy:
    turns: Counter[str] = Counter()

    def choose(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> Candidate:
        chosen = min(_sensible(load, candidates, scene), key=lambda each: turns[each.hospital.id])
        turns[chosen.hospital.id] += 1
        return chosen

    return choose


def with_room(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> Candidate:
    return min(_sensible(load, candidates, scene), key=lambda each: _times_filled(load, each))


def with_room_else_nearest(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> Candidate:
    return min(_sensible(load, candidates, scene), key=lambda each: _times_filled(load, each) > 0)


def with_room_and_capability(load: Sequence[Casualty], candidates: Sequence[Candidate], scene: Scene) -> Candidate:
    cases = [Case.of(each, scene.type) for each in load if each.category is not Category.GREEN]

    def lacks(candidate: Candidate) -> int:
        needs = sum(need not in candidate.capabilities for case in cases for need in case.needs)
        return needs + sum(case.major_trauma and not trauma_level(candidate.hospital, case) for case in cases)

    return min(_sensible(load, candidates, scene), key=lambda each: (_times_filled(load, each), lacks(each)))


def baselines() -> dict[str, Policy]:
    """Anew for each incident, since the round robin remembers."""
    return {
        "nearest": nearest,
        "round robin": round_robin(),
        "nearest with room, else nearest": with_room_else_nearest,
        "nearest with room": with_room,
        "nearest with room and capability": with_room_and_capability,
    }
