"""Who declares, METHANE, operational periods, the checklist and demobilization."""

import pytest

from cmed_schemas.problems import Forbidden
from tests.support.desk import Desk, account
from tests.support.refusals import refusal


@pytest.fixture
def desk():
    return Desk("boston")


def duties(board):
    return {row.duty: row.state for row in board.ask("duties").items}


def raised(events):
    return [each.data.duty for each in events if each.type == "duty.raised"]


@pytest.mark.parametrize(
    ("who", "given", "recorded"),
    [
        (account("dispatcher"), None, "cmed"),
        (account("scene"), None, "first-emt"),
        (account("hospital", "MGH"), None, "hospital"),
        (account("scene"), "public-safety", "public-safety"),
        (account("dispatcher"), "regional-council", "regional-council"),
    ],
)
def test_each_of_the_five_may_declare(desk, who, given, recorded):
    assert desk.declare(by=who, authority=given).ask("incident").authority == recorded


def test_a_hospital_cannot_declare_on_anothers_word(desk):
    with pytest.raises(Forbidden, match="Ask the dispatcher"):
        desk.declare(by=account("hospital", "MGH"), authority="cmed")


def test_a_methane_report_is_read_in_its_order_and_a_later_one_keeps_the_rest(board):
    board.send("report-methane", patients=40, involved="two buses", hazards="Fuel", access="From the north")
    board.send("report-methane", by=account("scene"), dead=2, services_needed="A trailer")

    assert board.radio()[-1].endswith(
        "Major incident declared. Location: Canal Street. Type: trauma, two buses. Hazards: Fuel. "
        "Access: From the north. Numbers: 40 patients, 2 dead. Still needed: A trailer."
    )
    assert (board.ask("incident").level, board.ask("assessment").methane.hazards) == (3, "Fuel")


def test_a_potential_incident_says_so_calls_the_director_and_can_be_confirmed(desk):
    board = desk.declare(potential=True)
    assert "Potential trauma incident" in board.radio()[0]
    assert duties(board)["director"] == "due"

    board.send("update-incident", potential=False)

    assert board.radio()[-1].endswith("The incident is confirmed.")


def test_an_operational_period_makes_level_six_and_its_end_is_announced_beforehand(desk, board):
    board.send("start-period", hours=12)
    assert "level 6" in board.radio()[-1]
    board.send("update-incident", patients=20)
    assert board.ask("incident").level == 6

    desk.wait(11.5 * 3600)
    assert board.needs_doing("assessment") == ["Operational period 1 ends at 02:50. Begin the next, or close."]
    assert board.send("start-period").data.period == 2
    assert board.needs_doing("assessment") == []


def test_the_checklist_fills_itself_in_and_does_not_crowd_the_board(desk, board):
    assert (duties(board)["beds"], raised(desk.wait(0)), board.needs_doing("duties")) == ("due", [], [])

    board.report("MGH", red=1)
    board.depart("MGH", "red")
    board.send("acknowledge-notices", contact="oems")
    board.send("record-duty", duty="rmcc", needed=False)

    states = duties(board)
    assert [states[each] for each in ("beds", "destinations", "oems", "rmcc", "mema")] == [
        *["done"] * 3,
        "not-needed",
        "due",
    ]
    assert board.needs_doing("notices") == []


def test_the_directors_answer_to_the_alert_does_not_tick_a_request_that_nobody_made(board):
    board.send("acknowledge-notices", contact="director")
    assert (duties(board)["director"], duties(board)["council-staff"]) == ("done", "idle")

    board.send("request-support", by=account("scene"), duty="council-staff")
    assert board.needs_doing("duties") == ["Send regional council staff to the scene."]
    board.send("acknowledge-notices", contact="director")
    assert duties(board)["council-staff"] == "done"


def test_a_duty_asked_for_again_is_done_by_the_next_such_event(board):
    board.report("MGH", red=1)
    board.send("request-support", duty="beds")
    assert duties(board)["beds"] == "due"

    board.report("BWH", red=1)
    assert duties(board)["beds"] == "done"


@pytest.mark.parametrize(
    ("command", "fields"),
    [
        ("report-methane", {"dead": 1}),
        ("update-incident", {"triage": {"black": 1}}),
        ("record-departure", {"unit": "A1", "hospital": "MGH", "patients": [{"category": "black"}]}),
    ],
)
def test_the_first_death_calls_for_the_medical_examiner_once(desk, board, command, fields):
    assert duties(board)["medical-examiner"] == "idle"
    board.send(command, **fields)

    assert (raised(desk.wait(0)), raised(desk.wait(60))) == (["medical-examiner"], [])
    assert board.needs_doing("duties") == ["Tell the medical examiner."]


def test_a_duty_from_a_level_calls_its_contact_who_is_on_call():
    duty = {"id": "chief", "name": "Wake the chief", "from_level": 3, "contact": "chief"}
    desk = Desk(duties=[duty], contacts=[{"id": "chief", "name": "The chief", "on_call": True}])
    board = desk.declare(patients=20)
    assert raised(desk.wait(0)) == []

    board.send("update-incident", patients=40)

    assert raised(desk.wait(0)) == ["chief"]
    assert [row.contact for row in board.ask("notices").items] == ["chief"]


def test_a_stress_team_can_be_called_after_the_closing(board):
    board.send("close-incident")
    board.send("request-support", duty="stress-team")

    assert duties(board)["stress-team"] == "due"


def test_demobilization_goes_in_the_plans_order(board):
    steps = ["terminated", "needs-met", "scene-clear", "demobilised"]
    for step in steps[:-1]:
        assert f"First record {step}" in refusal(board, "record-closing-step", step="demobilised")
        board.send("record-closing-step", step=step)
    assert "First record demobilized" in refusal(board, "close-incident")
    board.send("record-closing-step", step="demobilised")

    assert board.radio()[-1].endswith("EMS has demobilized at the scene.")
    assert board.send("close-incident").data.reason is None


@pytest.mark.parametrize(
    ("command", "fields", "instead"),
    [
        ("request-support", {"duty": "coffee"}, "There are: beds"),
        ("record-duty", {"duty": "mema", "by": account("scene")}, "for the role dispatcher"),
        ("report-methane", {"by": account("hospital", "MGH")}, "for the role dispatcher or scene"),
        ("acknowledge-notices", {"contact": "directer"}, "director"),
        ("acknowledge-notices", {"contact": "director", "by": account("observer")}, "Use the link"),
    ],
)
def test_a_wrong_step_says_what_to_do(board, command, fields, instead):
    assert instead in refusal(board, command, **fields)
