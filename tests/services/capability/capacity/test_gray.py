"""The fifth category: expectant patients."""

from tests.support.desk import Desk


def test_gray_is_shown_only_where_it_is_used(desk, board):
    other, drill = desk.declare(location={"text": "Bridge"}), desk.declare(mode="drill")
    assert "gray" not in board.ask("incident").categories

    board.depart("MERCY", "gray")

    assert ["gray" in each.ask("incident").categories for each in (board, other, drill)] == [True, True, False]
    assert "gray" in Desk(gray=True).declare().ask("capacity").categories


def test_a_gray_patient_takes_a_gray_place_while_there_is_one_and_then_a_red_bed(board):
    board.send("report-capacity", hospital="MERCY", counts={"red": 3, "gray": 1})

    board.depart("MERCY", "gray", "gray")

    room = board.row("capacity", "MERCY").available
    assert (room.gray, room.red) == (0, 2)


def test_a_gray_patient_is_advised_as_a_red_one_who_goes_last(board):
    assert board.ranked("gray") == board.ranked("red")
    assert "Send every red patient first" in board.advice("gray").warnings[0]
