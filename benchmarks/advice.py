"""Expected deaths under the advice and under simpler rules, on regions and seeds that tuning never saw.

python -m benchmarks.advice [--incidents N] [--plot FILE]
"""

import argparse
import time
from collections.abc import Iterator
from dataclasses import dataclass, fields
from pathlib import Path
from statistics import fmean

from benchmarks import machine
from benchmarks.destinations import foresight, policies
from benchmarks.destinations.center import play
from benchmarks.destinations.figures import Change, change, plot
from benchmarks.destinations.outcome import deaths, floor
from benchmarks.destinations.world import TYPES, Physics, invent

REGIONS = ("boston", "northeast-ma", "southeast-ma", "north-coast")
SIZES = ((10, 30), (31, 100), (101, 300), (301, 1000))
ADVICE, FORESIGHT, FLOOR = "the advice", "foresight", "floor"
ROOM, CAPABILITY = "nearest with room", "nearest with room and capability"


@dataclass(frozen=True)
class Trial:
    region: str
    type: str
    size: int
    physics: Physics
    deaths: dict[str, float]


def trial(seed: int) -> Trial:
    world = invent(REGIONS[seed % len(REGIONS)], seed)
    choices = {name: play(world, each) for name, each in {**policies.baselines(), ADVICE: policies.advice()}.items()}
    toll = {name: deaths(world, each) for name, each in choices.items()}
    toll |= {FORESIGHT: foresight.improved(world, choices[min(toll, key=toll.__getitem__)]), FLOOR: floor(world)}
    return Trial(world.region, world.type, world.size, world.physics, toll)


def against(trials: list[Trial], rival: str) -> Change:
    return change([each.deaths[ADVICE] for each in trials], [each.deaths[rival] for each in trials])


def by_size(trials: list[Trial]) -> dict[str, list[Trial]]:
    groups = {f"{low} to {high} patients": [each for each in trials if low <= each.size <= high] for low, high in SIZES}
    return {name: group for name, group in groups.items() if len(group) > 1}


def groups(trials: list[Trial]) -> Iterator[tuple[str, list[Trial]]]:
    yield from by_size(trials).items()
    yield from ((region, [each for each in trials if each.region == region]) for region in REGIONS)
    yield from ((kind, [each for each in trials if each.type == kind]) for kind in TYPES)
    third = len(trials) // 3
    for name in (each.name for each in fields(Physics)):
        ordered = sorted(trials, key=lambda each, name=name: getattr(each.physics, name))
        yield f"`{name}`, lowest third", ordered[:third]
        yield f"`{name}`, highest third", ordered[len(trials) - third :]


def losses(trials: list[Trial], rival: str) -> list[float]:
    return [lost for each in trials if (lost := each.deaths[ADVICE] - each.deaths[rival]) > 1e-9]


def report(trials: list[Trial]) -> Iterator[str]:
    yield "| policy | mean expected deaths | the advice against it (95% interval) | the advice is worse in |"
    yield "| --- | --- | --- | --- |"
    for name in trials[0].deaths:
        compared = "| |" if name == ADVICE else f"{against(trials, name)} | {len(losses(trials, name))} |"
        yield f"| {name} | {fmean(each.deaths[name] for each in trials):.2f} | {compared}"
    yield f"\n| incidents | number | against {ROOM} | and capability | worse than that in | against foresight |"
    yield "| --- | --- | --- | --- | --- | --- |"
    for name, group in groups(trials):
        if len(group) > 1:
            rules = f"{against(group, ROOM)} | {against(group, CAPABILITY)} | {len(losses(group, CAPABILITY))}"
            yield f"| {name} | {len(group)} | {rules} | {against(group, FORESIGHT)} |"
    worst = max(trials, key=lambda each: each.deaths[ADVICE] - each.deaths[CAPABILITY])
    yield (
        f"\nThe worst loss to {CAPABILITY}: {worst.deaths[ADVICE]:.1f} against {worst.deaths[CAPABILITY]:.1f}, "
        f"in a {worst.type} incident of {worst.size} in {worst.region}."
    )
    best = change([each.deaths[FORESIGHT] for each in trials], [each.deaths[ROOM] for each in trials])
    yield f"Foresight against {ROOM}: {best}."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--incidents", type=int, default=500)
    parser.add_argument("--plot", type=Path)
    options = parser.parse_args()
    trials = [trial(seed) for seed in range(options.incidents)]
    print(*report(trials), sep="\n")
    print(f"\n{len(trials)} incidents in {time.process_time():.0f} s of processor time. {machine.described()}")
    if options.plot:
        panels = {
            "All incidents, against": {name: against(trials, name) for name in (*policies.baselines(), FORESIGHT)},
            f"Against {ROOM}": {name: against(group, ROOM) for name, group in by_size(trials).items()},
            f"Against {CAPABILITY}": {name: against(group, CAPABILITY) for name, group in by_size(trials).items()},
        }
        title = f"Change in expected deaths under the advice: {len(trials)} simulated incidents, 95% intervals"
        options.plot.write_text(plot(title, panels))


if __name__ == "__main__":
    main()
