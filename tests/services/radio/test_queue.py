from itertools import pairwise

import pytest

from cmed_radio.traffic import agenda
from cmed_schemas.problems import Refused
from tests.services.radio.virtual import hiss


def line_states(board):
    return [line.state for line in board.ask("radio").items]


def last_line(board):
    return board.ask("radio").items[-1].id


@pytest.mark.parametrize("fields", [{"mode": "drill"}, {"mode": "test"}, {"past": True}])
def test_an_exercise_or_an_entry_from_paper_stays_off_the_air(air, fields):
    board = air.desk.declare(**fields)
    air.key("MERCY")
    air.wait(20)

    assert air.ether.arrivals == []
    assert not board.ask("radio-queue").on_air
    assert air.events("radio.heard") == air.events("hospital.ack") == []


def test_a_drill_goes_on_the_air_when_someone_chooses_that_and_says_that_it_is_one(air):
    board = air.desk.declare(mode="drill", on_air=True)

    assert air.until_sent("Attention").text.startswith("This is a drill.")
    assert line_states(board) == ["sent"]


def test_an_actual_alert_cuts_a_drill_short_even_if_the_drill_is_then_held(air):
    drill = air.desk.declare(mode="drill", on_air=True)
    air.wait(3)
    air.desk.declare()
    air.wait(0.5)
    assert [each.cut for each in air.sent] == [True]

    drill.send("switch-radio", to="held")
    assert not air.until_sent("Actual incident. Attention").cut


def test_the_urgent_goes_first_and_what_was_overtaken_is_not_said(air):
    board = air.answered()
    board.report("MERCY", red=1)
    board.report("MERCY", red=2)
    board.report("ALP", green=9)
    board.arrive(board.depart("KIDS", "green", unit="Medic 3"), "KIDS")
    board.depart("STATE", "red")
    board.send("close-hospital", hospital="CORNER", reason="No power")
    air.wait(45)

    closure, departure, counts = (each.text for each in air.sent)
    assert "is closed" in closure
    assert "Medic 1 is on its way" in departure
    assert (
        counts
        == "Actual incident. Scene, Mercy Medical Center can take 2 red. Scene, Alpine Hospital can take 9 green."
    )
    assert line_states(board) == ["read", "dropped", "sent", "sent", "dropped", "sent", "sent"]


def test_vehicles_bound_for_one_hospital_are_one_message_and_one_answer_acknowledges_all(air):
    board = air.answered()
    board.depart("MERCY", {"category": "red", "needs": ["decon"], "name": "Test Patient"}, unit="Medic 1")
    board.depart("MERCY", "red", "green", unit="Medic 2")

    sent = air.until_sent("Mercy")
    air.speak(unit_of="MERCY")

    assert sent.text == (
        "Actual incident. Mercy Medical Center, Medic 1 and Medic 2 are on their way to you with 2 red, 1 green. "
        "Contaminated. The first is about 7 minutes out. Please acknowledge."
    )
    assert [trip.acknowledged for trip in board.ask("trips").items] == [True, True]


def test_a_departure_every_three_seconds_never_leaves_the_net_minutes_behind(make_air):
    air = make_air("boston")
    board, hospitals = air.answered(), [each.id for each in air.region.hospitals]
    for number in range(70):
        board.depart(hospitals[number % len(hospitals)], "yellow", unit=f"Medic {number}")
        air.wait(3)
    air.wait(110)

    times = {entry.event.id: entry.event.time for entry in air.desk.log}
    waits = [
        (event.time - times[line]).total_seconds() - event.data.seconds
        for event in air.events("radio.sent")
        for line in event.data.lines
    ]
    assert max(waits) < 92
    assert not board.ask("radio-queue").waiting
    assert any("had no time to tell" in text for text in board.needs_doing("radio-queue"))


def test_it_waits_for_a_busy_channel_to_clear(air):
    air._start(air.ether.transmit(hiss(20)))
    air.wait(1)
    air.desk.declare()
    air.wait(19)
    assert air.ether.arrivals == []

    air.until_sent("Attention")
    assert air.ether.talked_over == 0


def test_a_long_message_is_sent_in_parts_of_under_a_minute(air):
    air.desk.declare(description="The road is shut. " * 80)

    assert air.until_sent("Attention").seconds > 120
    ends = [max(at for at in air.ether.arrivals if at < following) for following in air.ether.keyings[1:]]
    assert len(ends) >= 2
    assert all(end - start < 55 for start, end in zip(air.ether.keyings, ends, strict=False))


def test_holding_unkeys_at_once_and_the_line_is_said_whole_afterward(air):
    board = air.desk.declare()
    air.wait(3)
    board.send("switch-radio", to="held")
    air.wait(0.25)
    assert not air.is_keyed
    air.wait(30)
    assert (len(air.ether.keyings), line_states(board)) == (1, ["waiting"])
    assert board.needs_doing("radio-queue") == ["The radio is held, so nothing goes on the air."]

    board.send("switch-radio", to="automatic")
    assert not air.until_sent("Attention").cut


def test_what_came_while_the_net_was_run_by_hand_is_not_said_afterward(air):
    board = air.answered()
    board.send("switch-radio", to="by-hand")
    board.depart("MERCY", "red")
    air.wait(10)
    board.send("switch-radio", to="automatic")
    board.depart("ALP", "red", unit="Medic 2")
    air.wait(30)

    assert [each.called for each in air.sent] == [("ALP",)]


def test_skipping_cuts_a_line_short_and_repeating_says_it_again(air):
    board = air.answered()
    board.depart("MERCY", "red")
    air.wait(2)
    board.send("skip-line", line=last_line(board))
    air.wait(0.25)
    assert not air.is_keyed
    air.wait(20)
    assert ([each.cut for each in air.sent], line_states(board)[-1]) == ([True], "skipped")

    board.send("repeat-line", line=last_line(board))
    assert not air.until_sent("Medic 1").cut
    assert line_states(board)[-1] == "sent"


def test_repeating_cannot_put_a_drill_on_the_air(desk):
    board = desk.declare(mode="drill")

    with pytest.raises(Refused, match="off the air"):
        board.send("repeat-line", line=last_line(board))


def test_a_closure_is_said_once_though_two_incidents_are_open(air):
    air.answered()
    air.answered().send("close-hospital", hospital="CORNER", reason="No power")
    air.wait(30)

    assert len(air.sent) == 1


def test_the_sign_off_is_said_after_the_incident_has_closed_and_nothing_older_is(air):
    board = air.desk.declare()
    board.send("close-incident", reason="Over")
    air.wait(60)

    assert line_states(board) == ["dropped", "sent"]
    assert agenda.next_transmission(air.context(), "main") is None


def test_the_station_gives_its_call_sign_in_time_however_busy_it_is(make_air):
    air = make_air(identify_every=300)
    board = air.answered()
    for number in range(45):
        board.depart("MERCY", "green", unit=f"Medic {number}")
        air.wait(9)

    ids = [event for event in air.events("radio.sent") if event.data.purpose == "station-id"]
    times = [air.events("incident.declared")[0].time, *(event.time for event in ids), air.desk.now]
    assert ids[0].data.text == "This is Tango, Echo, Sierra, Tango, one, two, three."
    assert all((later - earlier).total_seconds() < 300 for earlier, later in pairwise(times))


def test_lines_wait_while_the_voice_is_down(air):
    air.voice.is_ready = False
    air.desk.declare()
    air.wait(10)
    assert air.ether.arrivals == []

    air.voice.is_ready = True
    assert air.until_sent("Attention")
