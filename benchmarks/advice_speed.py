"""Processor time for a ranking and a plan, alone and as whole queries, each beside a baseline in the same run.

python -m benchmarks.advice_speed
"""

import time
from collections.abc import Callable
from random import Random
from statistics import median

from benchmarks import machine
from benchmarks.destinations.policies import with_room
from cmed_capability.advice import survey
from cmed_capability.advice.planning import Site, plan
from cmed_capability.advice.ranking import rank
from cmed_model.context import QueryContext
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import Capability
from tests.support.desk import Board, Desk

LOAD = [Casualty(category="red", needs=("neuro",)), Casualty(category="yellow")]


def milliseconds(work: Callable[[], object], board: Board, times: int) -> float:
    """One hospital reports before each turn, since a query would otherwise be answered from what is cached."""
    taken = []
    for turn in range(times):
        board.report("H0", red=turn % 5, yellow=4, green=10)
        began = time.process_time()
        work()
        taken.append(1000 * (time.process_time() - began))
    return median(taken)


def staged(hospitals: int, patients: int) -> Board:
    random = Random(hospitals)
    region = [
        {
            "id": f"H{n}",
            "name": f"Hospital {n}",
            "location": {"lat": random.gauss(40, 0.2), "lon": random.gauss(-80, 0.2)},
            "trauma_level": random.choice((1, 2, 3, None, None, None)),
            "capabilities": random.sample(list(Capability), 3),
        }
        for n in range(hospitals)
    ]
    triage = {"red": patients // 5, "yellow": patients * 3 // 10, "green": patients // 2}
    board = Desk(hospitals=region).declare(patients=patients, triage=triage, ambulances=patients // 12)
    for each in region:
        board.report(each["id"], red=random.randint(0, 5), yellow=random.randint(2, 9), green=random.randint(5, 20))
    return board


def measure(hospitals: int, patients: int, times: int) -> dict[str, float]:
    board = staged(hospitals, patients)
    context = QueryContext(board.desk.state, board.desk.now, board.id)
    scene = survey.scene_of(context)
    candidates = survey.candidates(context.hospitals(), context.incident.size_up.location.point, context)
    work = {
        "baseline: nearest with room": lambda: with_room(LOAD, candidates, scene),
        "one ranking": lambda: rank(LOAD, candidates, scene),
        "one plan": lambda: list(plan([Site(scene.waiting, candidates)], scene, [0] * scene.ambulances)),
        "baseline: the `capacity` query": lambda: board.ask("capacity"),
        "the `recommendations` query, with every reason": lambda: board.advice(*(each.model_dump() for each in LOAD)),
        "the `scene-plan` query, with five more ambulances": lambda: board.ask("scene-plan"),
    }
    return {name: milliseconds(each, board, times) for name, each in work.items()}


def main() -> None:
    usual, tenfold = measure(70, 1000, times=15), measure(700, 10_000, times=3)
    print("| median ms | 70 hospitals, 1,000 patients | 700 and 10,000 | growth |\n| --- | --- | --- | --- |")
    for name, taken in usual.items():
        print(f"| {name} | {taken:.2f} | {tenfold[name]:.1f} | {tenfold[name] / taken:.0f} times |")
    print(f"\n{machine.described()}")


if __name__ == "__main__":
    main()
