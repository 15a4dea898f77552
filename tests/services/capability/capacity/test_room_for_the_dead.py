import pytest

from cmed_radio.traffic.transcripts import understand
from tests.services.records.paperwork.reading import words
from tests.support.desk import Desk


@pytest.fixture
def desk():
    return Desk(capacity_for_the_dead=True)


def offer(board, hospital, black):
    board.send("report-capacity", hospital=hospital, counts={"red": 2, "black": black})


def test_hospitals_are_asked_for_it_only_where_the_region_says_so(board):
    usual = Desk().declare()

    assert board.ask("capacity").categories == ("red", "yellow", "green", "black")
    assert "how many red, yellow, green and black you can take" in board.radio()[0]
    assert usual.ask("capacity").categories == ("red", "yellow", "green")
    assert "how many red, yellow and green you can take" in usual.radio()[0]


def test_the_dead_are_advised_to_the_nearest_hospital_with_room_for_them(board):
    offer(board, "CORNER", 1)
    offer(board, "ALP", 6)
    offer(board, "MERCY", 3)

    assert board.ranked("black", "black") == ["MERCY", "ALP"]
    board.depart("MERCY", "black", "black")
    assert board.ranked("black", "black") == ["ALP"]
    assert board.available("MERCY") == (2, 0, 0)
    assert "medical examiner" in board.advice("black").warnings[0]


def test_a_region_that_does_not_ask_is_never_over_what_it_reported():
    board = Desk().declare()
    board.report("MERCY", 2)
    board.depart("MERCY", "black")

    assert board.needs_doing("capacity") == []


def test_it_is_on_the_green_form(board):
    offer(board, "MERCY", 7)

    assert "Red 2 Yellow 0 Green 0 Black 7" in words(board, "green-form.pdf", hospital="MERCY")


def test_it_is_heard_on_the_radio(desk):
    heard = understand("Mercy can take 2 red 3 yellow 4 green and 5 black", desk.state.directory.region)

    assert (heard.counts.red, heard.counts.black) == (2, 5)
