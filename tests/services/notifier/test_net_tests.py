from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from cmed_notifier.net_tests import month_of
from cmed_schemas.features.region.procedures import NetTests
from cmed_schemas.problems import Forbidden
from tests.support.desk import Board, Desk, account
from tests.support.refusals import refusal

LOCAL = ZoneInfo("America/New_York")
HOSPITALS = ("ALP", "CORNER", "KIDS", "MERCY", "STATE")


@pytest.fixture
def desk():
    return Desk(net_tests={})


def next_test(desk, month):
    """The first that is planned in a month of 2026, from just before that month."""
    desk.now = datetime(2026, month - 1, 28, tzinfo=UTC)
    return next(each for each in desk.ask("test-schedule").items if each.at.astimezone(LOCAL).month == month)


def reach(desk, moment):
    return desk.wait((moment - desk.now).total_seconds())


def begun(desk, month):
    [declared] = [each for each in reach(desk, next_test(desk, month).at) if each.type == "incident.declared"]
    desk.wait(0)
    return Board(desk, declared.subject)


def shift_of(moment):
    clock = moment.astimezone(LOCAL).time()
    return 1 if time(7) <= clock < time(15) else 2 if time(15) <= clock < time(23) else 3


@pytest.mark.parametrize("month", range(1, 13))
def test_every_chance_of_a_test_is_in_its_month_and_its_shift_across_daylight_saving(month):
    for seed in range(60):
        slots = month_of(str(seed), NetTests(), LOCAL.key, 2027, month)

        assert [{shift_of(each) for each in slot.chances} for slot in slots] == [{1}, {2}, {3}]
        assert {each.astimezone(LOCAL).month for slot in slots for each in slot.chances} == {month}
        assert min(len(slot.chances) for slot in slots) > 7


def test_two_months_hold_six_tests_local_and_ndms_in_turn(desk):
    desk.now, declared = datetime(2026, 10, 1, tzinfo=LOCAL).astimezone(UTC), []
    planned = desk.ask("test-schedule").items
    for test in planned:
        declared += [each for each in reach(desk, test.at) if each.type == "incident.declared"]
        desk.wait(1800)

    assert [each.time for each in declared] == [each.at for each in planned]
    assert [(each.mode, each.data.type) for each in declared] == [("test", "ndms")] * 3 + [("test", "trauma")] * 3
    assert sorted(shift_of(each.time) for each in declared) == [1, 1, 2, 2, 3, 3]


def test_a_test_is_unannounced(desk):
    with pytest.raises(Forbidden):
        desk.ask("test-schedule", by=account("hospital", "MERCY"))


def test_a_local_test_ends_once_every_hospital_has_reported_and_is_not_held_again(desk):
    test = begun(desk, 7)
    assert test.radio()[0].startswith("This is a test.")
    for hospital in HOSPITALS:
        assert desk.wait(1) == []
        test.report(hospital, red=1)

    assert [each.data.reason for each in desk.wait(1)] == ["Every hospital has answered and reported."]
    assert "The test is over." in test.radio()[-1]
    assert desk.wait(60) == []


def test_an_ndms_test_is_a_bed_poll(desk):
    test = begun(desk, 6)
    for hospital in HOSPITALS:
        test.send("report-beds", hospital=hospital, beds={"medical": 1})

    assert [each.type for each in desk.wait(1)] == ["incident.closed"]


def test_a_test_that_a_hospital_never_answers_ends_and_still_takes_the_cause(desk):
    test = begun(desk, 7)
    desk.wait(1800)

    assert test.ask("incident").status == "closed"
    assert test.send("explain-silence", hospital="ALP", cause="radio-off").late


def test_a_test_under_way_gives_way_and_stands_nobody_down(desk):
    test = begun(desk, 7)
    desk.declare()

    assert [(each.type, each.subject) for each in desk.wait(0)] == [("incident.closed", test.id)]
    assert test.radio()[-1].endswith("The test is canceled. Stay on the net for the actual incident.")


def test_a_test_that_falls_in_an_actual_incident_waits_for_the_next_day(desk):
    planned, actual = next_test(desk, 7), desk.declare()

    assert "incident.declared" not in {each.type for each in reach(desk, planned.at)}
    desk.wait(3600)
    actual.send("close-incident")
    assert desk.wait(0) == []
    assert [each.mode for each in desk.wait(23 * 3600) if each.type == "incident.declared"] == ["test"]


def test_a_drill_does_not_put_a_test_off(desk):
    desk.declare(mode="drill")

    assert begun(desk, 7).ask("incident").status == "open"


def test_a_cause_is_taken_only_for_a_hospital_that_was_called(desk):
    board = desk.declare(mode="test", sectors=["hills"])

    assert "Choose the one that it missed" in refusal(board, "explain-silence", hospital="KIDS", cause="other")
