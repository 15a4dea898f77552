import pytest

from cmed.drill.clock import Clock, Pace
from cmed.drill.expectations import compare
from cmed.drill.matching import matches
from cmed.drill.steps import Expect

ROLL = {"items": [{"hospital": "GEN", "state": "acknowledged"}, {"hospital": "UNI", "state": "phone"}]}


def shortfalls(view=ROLL, **step):
    return compare(Expect(expect="roll-call", **step), view)[1]


@pytest.mark.parametrize(
    ("expected", "fits", "does_not"),
    [
        ("3", 3, 4),
        ("0", 0, None),
        ("no", False, None),
        ("yes", True, 1),
        ("none", None, 0),
        ("gen", "GEN", "GENERAL"),
        ("not GEN", "UNI", "GEN"),
        ("at least 3", 3, 2),
        ("less than 0", -1, None),
        ("contains this is a drill", "This is a drill. Stand by.", "Stand by."),
        (["burn"], ["ob", "burn"], ["ob"]),
        ([], [], ["ob"]),
        ({"red": "1"}, {"red": 1, "green": 9}, None),
        ([{"hospital": "GEN"}], [{"hospital": "GEN", "acknowledged": True}], [{"hospital": "UNI"}]),
    ],
)
def test_what_is_expected_fits_one_value_and_not_another(expected, fits, does_not):
    assert matches(expected, fits)
    assert not matches(expected, does_not)


def test_every_chosen_row_must_show_what_is_expected():
    assert shortfalls(count="2", shows={"state": "acknowledged"}) == ["for UNI state is phone, expected acknowledged"]


def test_choosing_no_row_fails_unless_none_was_expected():
    assert shortfalls(where={"state": "called"}) == ["the number of rows with state called is 0, expected at least 1"]
    assert shortfalls(where={"state": "called"}, count="0") == []


def test_a_stale_view_proves_nothing():
    assert shortfalls(ROLL | {"stale_since": "2026-04-15T14:50:00Z"}, count="2")


async def test_what_is_due_runs_in_the_order_of_the_drills_clock_and_no_further():
    clock, ran = Clock(Pace(speed=1, pauses=False)), []

    async def note_the_time():
        ran.append(clock.now)

    for seconds in (900, 60, 300):
        clock.later(seconds, note_the_time)
    await clock.run_until(600)

    assert (ran, clock.now) == ([60, 300], 600)
