"""Plans the whole scene by putting each waiting load through the ranking in turn, so that the two agree."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from cmed_capability.advice.candidates import Candidate, Scene
from cmed_capability.advice.ranking import Scales
from cmed_capability.advice.suitability import able_to_take
from cmed_capability.advice.weights import ON_THE_CLOCK
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Category, Tally

SEATS = {Category.RED: 1, Category.YELLOW: 2, Category.GREEN: 4}
LOADING_MINUTES = 3
HANDING_OVER_MINUTES = 10

Load = tuple[Casualty, ...]


@dataclass(frozen=True, slots=True)
class Site:
    """One scene's patients, and the hospitals as they are seen from there."""

    waiting: Tally
    candidates: Sequence[Candidate]
    known: Sequence[Casualty] = ()
    """Those of `waiting` whose needs or age are known."""


class Run(NamedTuple):
    """One vehicle's journey. Times are in minutes from now."""

    hospital: str
    category: Category
    patients: int
    leaves: float
    arrives: float
    care: float


def loads(site: Site, category: Category) -> Iterator[Load]:
    """Those with known needs go first, so that scarce beds go to them."""
    waiting, seats = max(0, site.waiting[category]), SEATS[category]
    known = Counter([each for each in site.known if each.category is category][:waiting])
    for patient, number in (*known.items(), (Casualty(category=category), waiting - known.total())):
        full, rest = divmod(number, seats)
        yield from [(patient,) * seats] * full
        if rest:
            yield (patient,) * rest


def plan(sites: Sequence[Site], scene: Scene, free_at: Sequence[float]) -> Iterator[Run]:
    """The most urgent leave first. `free_at` is when each ambulance is next at the scene; with none, nobody waits."""
    rollout = _Rollout(scene, free_at)
    weighed = [(site, Scales(site.candidates, scene)) for site in sites if site.candidates]
    return (
        run
        for category in SEATS
        for site, scales in weighed
        for load, alike in groupby(loads(site, category))
        for run in rollout.send(load, len(list(alike)), site, scales)
    )


class _Rollout:
    def __init__(self, scene: Scene, free_at: Sequence[float]) -> None:
        self._waiting = scene.waiting
        self._fleet = sorted(free_at)
        self._planned: defaultdict[str, Counter[Category]] = defaultdict(Counter)

    def send(self, load: Load, times: int, site: Site, scales: Scales) -> Iterator[Run]:
        """Only the chosen hospital's cost changes from one load to the next, so only that is weighed again."""
        cases, category, aboard = scales.cases(load), load[0].category, Tally.of(each.category for each in load)
        able = sorted(able_to_take(load, site.candidates), key=lambda each: each.hospital.id)
        minutes = [scales.minutes(each) for each in able]
        costs = [sum(scales.cost(cases, each, self._planned.get(each.hospital.id))) for each in able]
        for _ in range(times):
            price = scales.price_of_travel(cases, self._waiting)
            totals = [cost + price * travel for cost, travel in zip(costs, minutes, strict=True)]
            best = totals.index(min(totals))
            chosen, travel = able[best], minutes[best]
            planned, leaves = self._planned[chosen.hospital.id], self._leave(travel)
            # The queue that is planned for now has been moving while this load waited for its ambulance.
            wait = scales.wait(chosen, category, planned[category], ON_THE_CLOCK)
            care = travel + max(leaves + min(wait, ON_THE_CLOCK.crowding), wait)
            yield Run(chosen.hospital.id, category, len(load), leaves, leaves + travel, care)
            planned[category] += len(load)
            costs[best] = sum(scales.cost(cases, chosen, planned))
            self._waiting -= aboard

    def _leave(self, travel: float) -> float:
        if not self._fleet:
            return 0
        leaves = self._fleet[0] + LOADING_MINUTES
        heapq.heapreplace(self._fleet, leaves + 2 * travel + HANDING_OVER_MINUTES)
        return leaves
