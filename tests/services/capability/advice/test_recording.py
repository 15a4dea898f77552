import pytest


@pytest.fixture
def board(board):
    for hospital in ("CORNER", "MERCY", "STATE", "KIDS", "ALP"):
        board.report(hospital, red=1, yellow=4, green=10)
    return board


def recorded(desk):
    advice = (each.data for each in desk.wait(0) if each.type == "advice.recorded")
    return [(each.trip, each.chosen, each.first_choice, each.rank) for each in advice]


def test_the_advice_is_recorded_once_as_it_stood_before_each_departure(desk, board):
    first = board.depart("MERCY", "red")
    ranked = board.ranked("red")
    second = board.depart("ALP", "red")
    board.send("close-hospital", hospital="STATE", reason="No power")

    assert recorded(desk) == [(first, "MERCY", "MERCY", 1), (second, "ALP", "STATE", ranked.index("ALP") + 1)]
    assert recorded(desk) == []


def test_an_excluded_hospital_has_no_rank_and_the_dead_no_advice(desk, board):
    contaminated = board.depart("CORNER", {"category": "yellow", "needs": ["decon"]})
    dead = board.depart("CORNER", "black")

    assert recorded(desk) == [(contaminated, "CORNER", "MERCY", None), (dead, "CORNER", None, None)]


def test_the_record_is_among_the_events_and_off_the_timeline_and_the_radio(desk, board):
    board.depart("MERCY", "red")
    before = board.ask("timeline").items, board.radio()

    assert recorded(desk)
    assert board.ask("events").items[-1].type == "advice.recorded"
    assert (board.ask("timeline").items, board.radio()) == before


def test_nothing_is_recorded_for_a_past_incident_a_transfer_or_a_unit_that_left_before_the_net(desk, board):
    desk.declare(past=True).depart("MERCY", "red")
    board.send("record-transfer", hospital="CORNER", to="MERCY", unit="Medic 2", patients=[{"category": "red"}])
    board.depart("MERCY", "red", at=desk.ago(600))

    assert recorded(desk) == []


def test_the_advice_is_the_same_whether_it_is_recorded_at_once_or_after_a_backlog(desk, board):
    expected = []
    for hospital in ("MERCY", "STATE", "MERCY", "ALP", "KIDS", "STATE"):
        ranked = board.ranked("red")
        trip = board.depart(hospital, "red")
        expected.append((trip, hospital, ranked[0], ranked.index(hospital) + 1))
        board.report(ranked[1], red=0)

    assert recorded(desk) == expected
    assert len({first for _, _, first, _ in expected}) > 1
