from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from cmed_schemas.access import SYSTEM
from tests.support.desk import Desk, account
from tests.support.refusals import refusal

FEDERAL = ("medical", "psychiatric", "burn", "pediatric", "critical")
HOSPITALS = ("ALP", "CORNER", "KIDS", "MERCY", "STATE")
LOCAL = ZoneInfo("America/New_York")


@pytest.fixture
def ndms(desk):
    board = desk.declare(type="ndms")
    desk.wait(0)
    return board


def rounds(desk, hours):
    """When each round began, by the clock on the wall."""
    events = [event for _ in range(hours * 2) for event in desk.wait(1800)]
    return [each.time.astimezone(LOCAL).strftime("%d %H:%M") for each in events if each.type == "beds.requested"]


def test_an_ndms_incident_begins_with_the_five_federal_categories_and_asks_for_no_colors(ndms):
    assert tuple(each.id for each in ndms.ask("beds").categories) == FEDERAL
    assert "red, yellow" not in " ".join(ndms.radio())
    assert "pediatric and critical care. Report within 15 minutes." in ndms.radio()[-1]


def test_the_three_local_categories_can_be_asked_for(board):
    board.send("request-beds", categories="ob, rehab, long-term")
    board.send("report-beds", hospital="MERCY", beds={"ob": 2})

    assert board.ask("beds").totals == {"ob": 2, "rehab": 0, "long-term": 0}


def test_participants_with_beds_are_polled_and_others_are_not():
    desk = Desk("cincinnati")
    board = desk.declare(type="ndms")
    desk.wait(0)

    assert {"DRAK", "SHRI", "SUMM", "REDX"} & {row.hospital for row in board.ask("beds").items} == {
        "DRAK",
        "SHRI",
        "SUMM",
    }


def test_a_late_hospital_is_reminded_twice_and_then_telephoned(desk, ndms):
    for hospital in HOSPITALS[1:]:
        ndms.send("report-beds", hospital=hospital, beds={})
    ndms.send("acknowledge-alert", hospital="ALP")

    assert desk.wait(899) == []
    assert [each.data.hospital for each in desk.wait(1)] == ["ALP"]
    assert ndms.radio()[-1].endswith("Alpine Hospital, your bed count is due. Please report it now.")
    assert ndms.needs_doing("beds") == []
    assert [each.type for each in desk.wait(3600)] == ["beds.reminded"]
    assert "Its bed count is late" in ndms.needs_doing("beds")[0]


def test_totals_count_each_hospitals_last_word_and_go_to_the_coordinator(ndms):
    ndms.send("report-beds", hospital="ALP", beds={"medical": 90})
    for hospital in HOSPITALS:
        ndms.send("report-beds", hospital=hospital, beds={"medical": 9, "burn": 1})

    assert "every bed count is in" in ndms.radio()[-1]
    assert ndms.needs_doing("beds") == ["Give the totals to the federal coordinator."]
    assert ndms.send("forward-bed-totals").data.totals == dict.fromkeys(FEDERAL, 0) | {"medical": 45, "burn": 5}
    assert ndms.needs_doing("beds") == []


def test_totals_sent_early_name_who_is_missing(ndms):
    ndms.send("report-beds", hospital="ALP", beds={"medical": 2})

    assert set(ndms.send("forward-bed-totals").data.missing) == set(HOSPITALS[1:])


def test_each_round_starts_unknown_and_an_earlier_one_can_still_be_read(ndms):
    ndms.send("report-beds", hospital="ALP", beds={"medical": 2})
    ndms.send("request-beds")

    assert (ndms.row("beds", "ALP").beds, ndms.row("beds", "ALP", round=1).beds["medical"]) == (None, 2)


@pytest.mark.parametrize(
    ("start", "every", "expected"),
    [
        (datetime(2027, 3, 12, 9, tzinfo=LOCAL), 24, ["13 09:00", "14 09:00"]),
        (datetime(2026, 10, 30, 9, tzinfo=LOCAL), 24, ["31 09:00", "01 09:00"]),
        (datetime(2027, 3, 13, 15, tzinfo=LOCAL), 8, ["13 23:00", "14 07:00", "14 15:00"]),
        (datetime(2026, 10, 31, 15, tzinfo=LOCAL), 8, ["31 23:00", "01 07:00", "01 15:00"]),
        (datetime(2027, 3, 14, 0, tzinfo=LOCAL), 1, ["14 01:00", "14 03:00", "14 04:00"]),
    ],
)
def test_a_repeating_poll_keeps_its_hour_across_daylight_saving(desk, start, every, expected):
    desk.now = start.astimezone(UTC)
    desk.declare().send("request-beds", every_hours=every, for_days=3)

    assert rounds(desk, 50)[: len(expected)] == expected


def test_a_poll_on_each_shift_runs_for_two_weeks_and_ends(desk, board):
    board.send("request-beds", every_hours=8, for_days=14)
    for _ in range(16 * 3):
        desk.wait(8 * 3600)

    assert (board.ask("beds").rounds, board.ask("beds").next_at) == (42, None)


def test_rounds_missed_while_the_center_was_down_are_not_made_up(desk, board):
    board.send("request-beds", every_hours=8, for_days=14)

    assert [each.type for each in desk.wait(50 * 3600)].count("beds.requested") == 1


def test_a_single_poll_does_not_end_a_series(desk, board):
    board.send("request-beds", every_hours=24, for_days=14)
    desk.wait(3600)
    board.send("request-beds", categories=["burn"])

    assert rounds(desk, 24) == ["16 14:50"]
    assert (board.ask("beds").round, len(board.ask("beds").categories)) == (3, 5)


def test_stopping_ends_the_rounds_and_the_reminders(desk, ndms):
    ndms.send("request-beds", every_hours=8, for_days=14)
    stop = ndms.send("stop-bed-polls")

    assert not [each for each in desk.wait(9 * 3600) if each.type.startswith("beds.")]
    assert ndms.send("stop-bed-polls") == stop


def test_a_sector_dropped_from_the_region_does_not_stop_the_clocks(desk):
    desk.declare(type="ndms", sectors=["hills"])
    hospitals = [each | {"sectors": ["town"]} for each in desk.file["hospitals"]]
    desk.send("apply-region", by=SYSTEM, region=desk.file | {"hospitals": hospitals})

    assert [each.data.hospitals for each in desk.wait(0)] == [("ALP", "MERCY")]


@pytest.mark.parametrize(
    ("stage", "command", "fields", "instead"),
    [
        ("board", "report-beds", {"hospital": "ALP", "beds": {}}, "sends request-beds first"),
        ("board", "stop-bed-polls", {}, "sends request-beds first"),
        ("board", "request-beds", {"categories": ["icu"]}, "They are: medical"),
        ("board", "request-beds", {"every_hours": 8}, "required for a poll that repeats"),
        ("board", "request-beds", {"by": account("hospital", "ALP")}, "for the role dispatcher"),
        ("ndms", "forward-bed-totals", {}, "Enter their counts first"),
        ("ndms", "report-beds", {"hospital": "ALP", "beds": {"ob": 1}}, "Give only medical"),
    ],
)
def test_a_step_out_of_order_or_by_the_wrong_role_says_what_to_do(request, stage, command, fields, instead):
    assert instead in refusal(request.getfixturevalue(stage), command, **fields)


def test_a_poll_in_an_incident_limited_to_sectors_includes_the_participants_with_beds():
    board = Desk("cincinnati").declare(sectors=["central"])

    assert {"UCMC", "SHRI", "SUMM"} <= set(board.send("request-beds").data.hospitals)
