import pytest

from cmed_schemas.problems import Doubted, Refused

TAUNTON = {"text": "Taunton Green", "lat": 41.90, "lon": -71.09}


@pytest.fixture
def other(desk, board):
    board.send("check-in-unit", unit="A1", sent_by="Halifax Fire")
    return desk.declare(location=TAUNTON)


def test_a_unit_is_at_the_incident_where_it_last_checked_in(board, other):
    other.send("check-in-unit", unit="a-1", sent_by="Taunton Fire")

    assert (board.ask("staging").ambulances, other.ask("staging").ambulances) == (0, 1)
    assert board.needs_doing("staging") == [
        "A1 is now at Taunton Green, and no longer counts here. Release it, or check it in again."
    ]
    with pytest.raises(Refused, match="A1 is at Taunton Green"):
        board.send("call-up-unit", unit="A1")
    board.send("release-unit", unit="A1")
    assert board.needs_doing("staging") == []


def test_a_screen_is_asked_before_it_takes_another_incidents_unit(other):
    with pytest.raises(Doubted, match="A1 is checked in at Rail crossing, Halifax"):
        other.send("check-in-unit", unit="A1", strict=True)


def test_a_unit_that_carries_another_incidents_patients_has_left_staging(board, other):
    other.depart("BROCKTON", "red", unit="A1")

    assert board.ask("staging").items[0].moved_to == "Taunton Green"


def test_voiding_the_later_entry_gives_the_unit_back(board, other):
    other.send("void-entry", entry=other.send("check-in-unit", unit="A1").id)

    assert board.ask("staging").items[0].state == "waiting"


def test_a_drill_takes_no_real_unit(desk, board, other):
    desk.declare(mode="drill", location=TAUNTON).send("check-in-unit", unit="A1", strict=True)

    assert board.ask("staging").ambulances == 1
