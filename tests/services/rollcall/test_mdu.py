from datetime import timedelta

import pytest

from tests.support.desk import Desk, account
from tests.support.refusals import refusal

GROUP = {"BID", "BMC", "FAULKNER", "BWH", "CARNEY", "CAMBRIDGE", "EVERETT", "SOMERVILLE", "MGH", "STE", "TUFTS"}
STATION = {"text": "South Station", "lat": 42.3519, "lon": -71.0552}


@pytest.fixture
def desk():
    return Desk("boston")


@pytest.fixture
def board(desk):
    return desk.declare(type="hazmat", location=STATION, sectors=["mdu"])


@pytest.fixture
def notified(board):
    board.send("notify-mdu", cad_number="C-1", poll_number="7", agency="Fire Alarm", ordered_by="Test Chief")
    return board


@pytest.fixture
def briefed(notified):
    for hospital in GROUP:
        notified.send(
            "report-mdu", hospital=hospital, **({"unable": True} if hospital == "CARNEY" else {"minutes": 20})
        )
    notified.send("brief-commander")
    return notified


def active(board):
    return {row.hospital for row in board.ask("mdu").items if row.active}


def test_the_notice_goes_to_the_forms_eleven_hospitals_in_the_regions_words(notified):
    form = notified.ask("mdu")

    assert {row.hospital for row in form.items} == GROUP
    assert (form.cad_number, form.poll_number, form.began.ordered_by) == ("C-1", "7", "Test Chief")
    assert notified.radio()[-1].startswith("Actual incident. Attention hospitals, this is Boston C-MED")
    assert "In 15 minutes" in notified.radio()[-1]
    assert "Answer with Roger MDU" in notified.radio()[-1]


def test_a_notice_alerts_the_units_that_the_incident_had_not(desk):
    board = desk.declare(sectors=["city"])
    board.send("update-incident", patients=3)

    board.send("notify-mdu")

    assert set(board.ask("incident").alerted) >= GROUP


@pytest.mark.parametrize(
    ("order", "fields", "step"),
    [
        ("activate-mdu", {"hospitals": ["MGH"]}, "activation"),
        ("deactivate-mdu", {"hospitals": ["MGH"]}, "deactivation"),
    ],
)
def test_each_order_escalates_until_it_is_acknowledged(desk, briefed, order, fields, step):
    briefed.send(order, **fields)

    desk.wait(60)
    assert f"second call. Please acknowledge your MDU {step}." in briefed.radio()[-1]
    desk.wait(60)
    assert f"not acknowledged its unit's {step}" in briefed.needs_doing("mdu")[0]
    briefed.send("acknowledge-mdu", hospital="MGH")
    assert (briefed.row("mdu", "MGH").state, briefed.row("mdu", "MGH").awaiting) == ("acknowledged", None)


def test_a_silent_hospital_is_chased_once_and_not_by_the_roll_as_well(desk, notified):
    for hospital in GROUP - {"MGH"}:
        notified.send("acknowledge-mdu", hospital=hospital)

    assert desk.wait(59) == []
    assert [(each.type, each.data.state) for each in desk.wait(61)] == [
        ("mdu.escalated", "recalled"),
        ("mdu.escalated", "phone"),
    ]
    assert (len(notified.needs_doing("mdu")), notified.needs_doing("roll-call")) == (1, [])


def test_after_a_quarter_of_an_hour_those_without_a_time_are_polled_once(desk, notified):
    notified.send("report-mdu", hospital="MGH", minutes=10)

    assert "mdu.polled" not in {each.type for each in desk.wait(899)}
    [poll] = [each for each in desk.wait(1) if each.type == "mdu.polled"]
    assert set(poll.data.hospitals) == GROUP - {"MGH"}
    assert "say negative" in notified.radio()[-1]
    assert desk.wait(3600) == []


def test_column_two_holds_a_time_of_day_or_neg(desk, notified):
    said = notified.send("report-mdu", hospital="MGH", minutes=10)
    notified.send("report-mdu", hospital="STE", unable=True)

    assert notified.row("mdu", "MGH").ready_at == said.at + timedelta(minutes=10)
    assert (notified.row("mdu", "STE").unable, notified.row("mdu", "STE").ready_at) == (True, None)


def test_the_board_leads_from_the_survey_to_fire_support(notified):
    for hospital in GROUP:
        notified.send("report-mdu", hospital=hospital, minutes=20)
    assert "the survey is complete. Stand by." in notified.radio()[-1]
    assert notified.needs_doing("mdu") == ["Tell the commander and Boston Fire Alarm when each unit can be active."]

    notified.send("brief-commander")
    assert notified.needs_doing("mdu") == ["Agree with the commander and Boston Fire Alarm which units to activate."]

    notified.send("activate-mdu", hospitals=["MGH"])
    notified.send("activate-mdu", hospitals=["MGH", "BMC"])
    assert "Massachusetts General" not in notified.radio()[-1]
    assert notified.needs_doing("mdu") == ["Confirm fire support for BMC and MGH."]

    notified.send("confirm-fire-support")
    assert notified.needs_doing("mdu") == []


def test_a_unit_that_is_activated_again_needs_fire_support_again(briefed):
    for command in ("activate-mdu", "confirm-fire-support", "deactivate-mdu", "activate-mdu"):
        briefed.send(command, hospitals=["MGH"])

    assert briefed.needs_doing("mdu") == ["Confirm fire support for MGH."]


def test_voiding_an_activation_takes_its_acknowledgment_off_the_form(briefed):
    mistake = briefed.send("activate-mdu", hospitals=["MGH"])
    briefed.send("acknowledge-mdu", hospital="MGH")

    briefed.send("void-entry", entry=mistake.id)

    assert (briefed.row("mdu", "MGH").activated_at, briefed.row("mdu", "MGH").acknowledged_at) == (None, None)


def test_an_emergency_activates_all_and_still_collects_the_times(desk, board):
    board.send("notify-mdu", emergency=True)
    assert "Every hospital is to deploy and activate now." in board.radio()[-1]
    for hospital in GROUP:
        board.send("acknowledge-mdu", hospital=hospital)
    board.send("report-mdu", hospital="CARNEY", unable=True)

    assert active(board) == GROUP - {"CARNEY"}
    assert "mdu.polled" in {each.type for each in desk.wait(900)}
    assert "activate-mdu" in refusal(board, "notify-mdu", emergency=True)


def test_a_notice_can_become_an_emergency_and_keeps_its_numbers(notified):
    notified.send("notify-mdu", emergency=True)

    form = notified.ask("mdu")
    assert (form.emergency, form.cad_number, {row.awaiting for row in form.items}) == (True, "C-1", {"activation"})


def test_an_active_unit_counts_in_the_ranking_until_it_stands_down(briefed):
    contaminated = {"category": "yellow", "needs": ["decon"]}
    for hospital in GROUP:
        briefed.report(hospital, yellow=5)
    nearest, second = briefed.ranked(contaminated)[:2]

    briefed.send("activate-mdu", hospitals=[second])
    assert briefed.ranked(contaminated)[0] == nearest
    briefed.send("acknowledge-mdu", hospital=second)
    assert briefed.ranked(contaminated)[0] == second
    briefed.send("deactivate-mdu")
    assert briefed.ranked(contaminated)[0] == nearest


def test_a_problem_is_noted_and_the_supervisor_must_be_telephoned(notified):
    notified.send("note-mdu-problem", by=account("hospital", "MGH"), hospital="MGH", problem="No water")

    assert notified.ask("mdu").problems[0].text.endswith("No water.")
    assert "duty supervisor" in notified.needs_doing("notices")[0]
    notified.send("acknowledge-notices", contact="supervisor")
    assert notified.needs_doing("notices") == []


@pytest.mark.parametrize(
    ("stage", "command", "fields", "instead"),
    [
        ("board", "acknowledge-mdu", {"hospital": "MGH"}, "sends notify-mdu first"),
        ("board", "report-mdu", {"hospital": "MGH", "minutes": 5}, "sends notify-mdu first"),
        ("board", "brief-commander", {}, "sends notify-mdu first"),
        ("board", "deactivate-mdu", {}, "sends notify-mdu first"),
        ("board", "notify-mdu", {"by": account("scene")}, "for the role dispatcher"),
        ("notified", "notify-mdu", {}, "Activate those that the commander chooses"),
        ("notified", "brief-commander", {}, "Enter each time or NEG first"),
        ("notified", "activate-mdu", {"hospitals": ["MGH"]}, "the hospitals' times first"),
        ("notified", "confirm-fire-support", {}, "Activate one first"),
        ("notified", "report-mdu", {"hospital": "BCH", "minutes": 5}, "not in the decontamination group, which is"),
        ("notified", "report-mdu", {"hospital": "MGH"}, "either the minutes, or unable"),
        ("notified", "acknowledge-mdu", {"hospital": "MGH", "by": account("hospital", "BID")}, "Ask the dispatcher"),
        ("briefed", "activate-mdu", {"hospitals": ["CARNEY"]}, "Choose another, or give a reason"),
    ],
)
def test_a_step_out_of_order_or_by_the_wrong_role_says_what_to_do(request, stage, command, fields, instead):
    assert instead in refusal(request.getfixturevalue(stage), command, **fields)


def test_the_incident_is_not_closed_over_an_activated_unit(briefed):
    briefed.send("activate-mdu", hospitals=["MGH"])

    assert "deactivate-mdu" in refusal(briefed, "close-incident")
    briefed.send("deactivate-mdu")
    assert briefed.send("close-incident").type == "incident.closed"


def test_the_heading_says_deactivated_only_while_no_unit_is_active_and_earlier_times_are_kept(desk, briefed):
    first = briefed.send("activate-mdu", hospitals=["MGH", "BMC", "BWH"])
    briefed.send("acknowledge-mdu", hospital="MGH")
    briefed.send("deactivate-mdu", hospitals=["MGH"])
    stood_down = briefed.send("acknowledge-mdu", hospital="MGH")
    assert briefed.ask("mdu").ended is None

    desk.wait(600)
    again = briefed.send("activate-mdu", hospitals=["MGH"])

    row = briefed.row("mdu", "MGH")
    assert (row.activated_at, row.deactivated_at) == (again.at, None)
    assert [(each.activated_at, each.deactivated_at) for each in row.earlier] == [(first.at, stood_down.at)]
    briefed.send("deactivate-mdu")
    assert briefed.ask("mdu").ended
