import pytest

from cmed_core.service import Service
from cmed_records.paperwork import evaluations
from cmed_schemas.features.paperwork.evaluations import GiveEvaluation, ListEvaluations
from cmed_schemas.problems import Invalid
from tests.services.records.paperwork.reading import words
from tests.support.desk import RULES, VIEWS, account

REPORT = "after-action.pdf"


@pytest.fixture(autouse=True)
def evaluating(monkeypatch):
    """Records is wired only in a running center."""
    service = Service("records")
    service.decides(GiveEvaluation, evaluations.give)
    service.answers(ListEvaluations, evaluations.view)
    monkeypatch.setitem(RULES, GiveEvaluation, service.rules[GiveEvaluation])
    monkeypatch.setitem(VIEWS, ListEvaluations, service.views[ListEvaluations])


def test_the_report_gives_the_answers_the_movement_the_load_the_advice_and_the_gaps(desk, board):
    desk.wait(30)
    board.report("MERCY", 2, 2, 2)
    desk.wait(120)
    board.report("STATE", 5, 5, 5)
    desk.wait(150)
    first = board.depart(board.ranked("yellow")[0], {"category": "yellow", "name": "Tëst Patient"})
    desk.wait(300)
    board.arrive(first, board.ask("trips").items[0].hospital)
    board.depart("MERCY", "red", "red", "red", unit="Bus 7")
    desk.wait(1)
    board.send("report-walk-ins", hospital="CORNER", counts={"green": 4})
    board.send("close-incident", reason="Exercise over")
    board.send("give-evaluation", by=account("hospital", "MERCY"), rating=2, to_improve="Warn us sooner")
    board.send("give-evaluation", rating=5, went_well="The roll")

    report = words(board, REPORT)

    expected = [
        "Patients transported 4 Walk-ins 4 Hospitals that answered 2 of 5 Counts agree No",
        "The median was 1 min 30 s, and the slowest 2 min 30 s. 1 took over 2 min",
        "Mercy Medical Center 30 s State University Hospital 2 min 30 s Alpine Hospital never answered",
        "Left the scene: 4 Arrived by vehicle: 1 Walked in: 4",
        "The first patient left after 5 min, the last red after 10 min",
        "Corner Community Hospital 5, with no report",
        "Mercy Medical Center 3 of 6, overloaded",
        "1 of 2 loads went to the hospital that was advised first",
        "Bus 7 3 red State University Hospital Mercy Medical Center",
        "Bus 7 left and has not arrived",
        "2 evaluations, with an average of 3.5 out of 5",
        "Mercy Medical Center 2 Warn us sooner",
        "15:00:00 Bus 7 left for Mercy Medical Center with 3 red.",
    ]
    assert [each for each in expected if each not in report] == [], report
    assert "Tëst" not in report


def test_an_overload_is_reported_though_a_later_report_made_room(board):
    board.report("MERCY", red=1)
    board.arrive(board.depart("MERCY", "red", "red", "red"), "MERCY")
    board.report("MERCY", red=4)

    assert "Mercy Medical Center 7 0 0 3 0 0 2 red" in words(board, REPORT)


def test_an_incident_in_which_nothing_happened_still_has_a_report(board):
    report = words(board, REPORT)

    assert "No hospital answered." in report
    assert "No patient was moved." in report


def test_second_thoughts_replace_an_evaluation_and_another_position_adds_one(board):
    for rating, position in [(1, "Net Control"), (4, "net control"), (5, "Assistant")]:
        board.send("give-evaluation", rating=rating, position=position)

    given = board.ask("evaluations")

    assert ([each.rating for each in given.items], given.average) == ([4, 5], 4.5)


@pytest.mark.parametrize("rating", [0, 6, True, None])
def test_a_rating_is_from_one_to_five(board, rating):
    with pytest.raises(Invalid, match="rating"):
        board.send("give-evaluation", rating=rating)


def test_an_evaluation_days_later_leaves_the_board_as_it_ended(desk, board):
    board.send("close-incident")
    desk.wait(86_400)
    desk.send("close-hospital", hospital="MERCY", reason="Flood")
    board.send("give-evaluation", rating=3)

    assert not board.row("capacity", "MERCY").closed
    assert len(board.ask("evaluations").items) == 1
