import pytest

from benchmarks import advice, tuning
from benchmarks.destinations import foresight, policies
from benchmarks.destinations.center import play
from benchmarks.destinations.figures import change
from benchmarks.destinations.outcome import deaths, floor, replay
from benchmarks.destinations.world import invent


def test_a_seed_gives_the_same_incident_every_time():
    assert invent("western-ma", 1, size=20) == invent("western-ma", 1, size=20) != invent("western-ma", 2, size=20)


def test_no_reported_region_is_tuned_on():
    assert not set(advice.REGIONS) & set(tuning.REGIONS)


@pytest.mark.parametrize("seed", range(3))
def test_everyone_arrives_and_no_policy_beats_the_floor(seed):
    world = invent("central-ma", seed, size=40)

    for policy in (*policies.baselines().values(), policies.advice()):
        choices = play(world, policy)
        assert sum(map(len, replay(world, choices)[1])) == 40
        assert floor(world) <= foresight.improved(world, choices) <= deaths(world, choices)


def test_an_interval_is_as_wide_as_the_pairs_disagree():
    steady, erratic = change([9, 18, 27], [10, 20, 30]), change([12, 12, 30], [10, 20, 30])

    assert steady.share == erratic.share == pytest.approx(-0.1)
    assert steady.margin == pytest.approx(0)
    assert erratic.margin > 0.1
