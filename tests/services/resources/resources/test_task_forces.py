import pytest

from cmed_schemas.problems import Invalid, Refused
from tests.services.resources.conftest import HALIFAX, control_point

FIVE = [f"Taunton {n}" for n in range(1, 6)]


def order(board, kind="als", **fields):
    board.send("request-task-force", agency="Halifax Fire", kind=kind, **fields)
    return board.send("order-task-force").data


def advance(board, step, **fields):
    return board.send("advance-task-force", task_force="bristol-als", step=step, **fields)


def test_the_run_card_is_followed_closest_first_passing_over_those_used(desk, board):
    assert [order(each).asset for each in (board, desk.declare(location=HALIFAX), board)] == [
        "bristol-als",
        "norfolk-als",
        "cape-als",
    ]
    with pytest.raises(Refused, match="no ALS task force left"):
        order(board)


def test_the_home_cmed_is_told(board):
    order(board)

    assert order(board).contacts == ("boston-cmed",)
    assert "boston-cmed" in {row.contact for row in board.ask("notices").items}


@pytest.mark.parametrize(
    ("kind", "asset"), [("ambulance", "raynham-a2"), ("bus", "brockton-bus"), ("communications", "field-comms")]
)
def test_single_vehicles_are_requested_the_same_way_and_do_not_assemble(board, kind, asset):
    assert order(board, kind).asset == asset
    board.send("advance-task-force", task_force=asset, step="acknowledged")

    assert board.ask("resources").items[0].next_steps[0] == "en-route"


def test_a_task_force_is_five_ambulances_and_a_leader(board):
    order(board)
    advance(board, "acknowledged")

    with pytest.raises(Invalid, match="leader"):
        advance(board, "assembled", units=FIVE)
    with pytest.raises(Refused, match="has 5 ambulances"):
        advance(board, "assembled", leader="Car 1", units=FIVE[:3])


def test_it_assembles_travels_is_expected_at_staging_and_works_its_period(desk, board):
    order(board, hours=12)
    advance(board, "acknowledged")
    advance(board, "assembled", leader="Car 1", units=FIVE)
    advance(board, "convoy")
    advance(board, "staged")
    assert board.ask("staging").expected == tuple(FIVE)
    assert board.send("check-in-unit", unit="taunton-1").data.sent_by == "Bristol County ALS task force"

    desk.wait(11.5 * 3600)
    assert board.needs_doing("resources")[0].startswith("The period of Bristol County ALS task force ends at")
    advance(board, "on-scene", hours=24)
    assert board.needs_doing("resources") == []


def test_a_closed_incident_frees_the_task_forces_at_its_scene(desk, board):
    order(board)
    advance(board, "on-scene", reason="Entered late")
    board.send("close-incident")
    desk.wait(1)

    assert order(desk.declare(location=HALIFAX)).asset == "bristol-als"


def test_the_control_point_stands_down_whatever_is_on_its_way_to_a_closed_incident(desk, board):
    plymouth = control_point("plymouth")
    order(board)
    board.send("request-trailer", agency="Halifax Fire", count=1)
    board.send("dispatch-trailer", trailer="duxbury")
    with pytest.raises(Refused, match="This incident is open"):
        board.send("stand-down-task-force", by=plymouth, task_force="bristol-als")

    closed = board.send("close-incident")
    desk.wait(1)

    assert "Still out, and to be stood down: Bristol County ALS task force and Duxbury" in closed.data.left_behind[0]
    [shown] = desk.ask("control-point", by=plymouth).items
    assert [(row.stand_down, row.offers) for row in shown.items] == [
        (True, ("stand-down-task-force",)),
        (True, ("clear-trailer",)),
    ]
    assert [item.text.endswith("The incident has closed, so stand it down.") for item in shown.attention] == [True] * 2
    board.send("stand-down-task-force", by=plymouth, task_force="bristol-als")
    board.send("clear-trailer", by=plymouth, trailer="duxbury", in_service=True)
    assert desk.ask("control-point", by=plymouth).items == ()


def test_a_task_force_that_nobody_stands_down_is_freed_after_a_while(desk, board):
    order(board)
    advance(board, "acknowledged")
    board.send("close-incident")

    assert desk.wait(899) == []
    assert [event.data.step for event in desk.wait(1)] == ["released"]


def test_a_task_force_stays_out_when_its_incident_is_merged_into_another(desk, board):
    other = desk.declare(location=HALIFAX)
    order(other)
    advance(other, "on-scene", reason="Entered late")
    other.send("merge-incidents", into=board.id)
    desk.wait(1)

    assert [row.step for row in board.ask("resources").items] == ["on-scene"]
    assert [each.incident for each in desk.ask("control-point").items] == [board.id]


@pytest.mark.parametrize(("declared", "really"), [("drill", "actual"), ("actual", "drill")])
def test_a_task_force_is_out_once_and_comes_back_whichever_way_the_mode_is_put_right(desk, declared, really):
    mistaken = desk.declare(location=HALIFAX, mode=declared)
    order(mistaken)
    mistaken.send("reclassify-incident", mode=really)

    assert order(desk.declare(location=HALIFAX)).asset == "norfolk-als"
    mistaken.send("release-task-force", task_force="bristol-als")
    assert order(desk.declare(location=HALIFAX)).asset == "bristol-als"


def test_a_task_force_whose_units_have_all_checked_in_is_to_be_recorded_as_on_scene(board):
    order(board)
    advance(board, "acknowledged")
    advance(board, "assembled", leader="Car 1", units=FIVE)
    advance(board, "en-route")
    for unit in FIVE:
        assert board.needs_doing("staging") == []
        board.send("check-in-unit", unit=unit)

    [task] = board.ask("staging").attention
    board.send(task.command, **task.fields)

    assert board.needs_doing("staging") == []


def test_a_released_task_force_takes_its_waiting_units_with_it(board):
    order(board)
    advance(board, "acknowledged")
    advance(board, "assembled", leader="Car 1", units=FIVE)
    for unit in FIVE[:3]:
        board.send("check-in-unit", unit=unit)
    board.depart("BROCKTON", "red", unit=FIVE[0])

    board.send("release-task-force", task_force="bristol-als")

    staging = board.ask("staging")
    assert [row.state for row in staging.items] == ["transporting", "released", "released"]
    assert staging.ambulances == 0
    with pytest.raises(Refused, match="No ambulance is waiting"):
        board.send("call-up-unit")
