import pytest

from cmed_schemas.problems import Invalid, Refused
from tests.services.resources.conftest import HALIFAX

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


def test_a_closed_incident_frees_its_task_forces(desk, board):
    order(board)
    advance(board, "acknowledged")
    board.send("close-incident")
    desk.wait(1)

    assert order(desk.declare(location=HALIFAX)).asset == "bristol-als"
