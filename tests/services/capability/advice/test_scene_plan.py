from collections import Counter

import pytest

from cmed_schemas.triage import Tally
from tests.support.desk import Desk, ryg

TRIAGE = {"red": 6, "yellow": 10, "green": 20}


@pytest.fixture
def board(desk):
    board = desk.declare(patients=36, triage=TRIAGE, ambulances=4)
    for hospital in ("CORNER", "MERCY", "STATE", "KIDS", "ALP"):
        board.report(hospital, red=3, yellow=4, green=10)
    return board


def shares(board):
    places = ((each.hospital, each.counts) for each in board.ask("scene-plan").items)
    return Counter({(hospital, kind): number for hospital, counts in places for kind, number in counts.present()})


def test_everyone_who_waits_has_a_place_and_a_time(desk, board):
    before = len(desk.log)
    plan = board.ask("scene-plan")

    assert ryg(Tally.sum(each.counts for each in plan.items)) == ryg(plan.waiting) == (6, 10, 20)
    assert all(Tally.sum(wave.counts for wave in each.waves) == each.counts for each in plan.items)
    assert desk.now < plan.clear_at < max(each.last_at for each in plan.items)
    assert len(desk.log) == before


def test_following_the_advice_load_by_load_carries_out_the_plan(board):
    planned, sent = shares(board), Counter()
    for category, seats in (("red", 1), ("yellow", 2), ("green", 4)):
        for _ in range(TRIAGE[category] // seats):
            hospital = board.ranked(*[category] * seats)[0]
            board.depart(hospital, *[category] * seats)
            sent[hospital, category] += seats
            assert sent + shares(board) == planned

    assert board.ask("scene-plan").items == ()


@pytest.mark.parametrize("hospital", ["CORNER", "MERCY", "STATE"])
@pytest.mark.parametrize("category", ["red", "yellow"])
def test_one_bed_more_moves_no_more_than_one_vehicle(board, hospital, category):
    before, room = shares(board), {"red": 3, "yellow": 4, "green": 10}
    board.report(hospital, **room | {category: room[category] + 1})

    assert (shares(board) - before).total() <= 2


def test_five_more_ambulances_clear_the_scene_sooner(board):
    plan = board.ask("scene-plan")
    (more,) = plan.what_if

    assert more.ambulances == 5
    assert more.text.startswith(f"The scene clears {plan.outlook.clear_minutes - more.clear_minutes} minutes sooner")


def test_ambulances_on_the_road_are_not_counted_as_at_the_scene(desk):
    board = desk.declare(triage={"red": 2}, ambulances=1)
    board.depart("ALP", "red")

    assert board.ask("scene-plan").outlook.clear_minutes > 2 * board.row("capacity", "ALP").travel_minutes


def test_the_plan_says_what_a_neighbors_hospitals_would_change(desk, board):
    desk.hear(Desk("hillside"))
    board.send("update-incident", patients=300, triage={"red": 60, "yellow": 90, "green": 150}, ambulances=60)

    plan = board.ask("scene-plan")

    assert plan.what_if[-1].region == "hillside"
    assert plan.what_if[-1].over < plan.outlook.over
    assert not any(":" in each.hospital for each in plan.items)


def test_a_tagged_child_has_a_place_at_the_childrens_hospital(board):
    assert shares(board)["KIDS", "red"] == 0
    board.send("tag-patient", category="red", tag="7", age=5)

    assert shares(board)["KIDS", "red"] == 1


def test_each_scene_is_planned_from_where_it_is(desk):
    board = desk.declare(triage={"green": 8}, ambulances=2)
    board.send("add-scene", scene="Hills", location={"text": "Hills", "lat": 40.39, "lon": -80})
    board.send("report-waiting", scene="Hills", counts={"green": 4})

    assert (shares(board)["ALP", "green"], shares(board).total()) == (4, 8)


def test_a_hospitals_forecast_is_its_part_of_the_plan(board):
    assert board.ask("forecast", hospital="mercy").share == board.row("scene-plan", "MERCY")
    assert board.ask("forecast", hospital="KIDS").share is None


def test_the_plan_says_what_it_had_to_assume(desk):
    plan = desk.declare(patients=10).ask("scene-plan")

    assert (ryg(plan.waiting), plan.clear_at) == ((2, 3, 5), None)
    assert plan.warnings[:2] == (
        "Enter how many ambulances work the scene, and the plan will give times.",
        "The usual mix of categories is assumed for 10 patients not yet triaged.",
    )


def test_the_dead_are_in_no_plan(desk):
    assert desk.declare(patients=3, triage={"black": 3}).ask("scene-plan").items == ()
