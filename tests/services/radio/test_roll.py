from itertools import pairwise

import pytest

from cmed_radio.audio import tones
from cmed_radio.rehearsal.ether import Weather
from cmed_radio.rehearsal.hospitals import BOSTON, Habit, Part
from cmed_schemas.triage import Counts


def calls(air):
    return [each.called[0] for each in air.sent if each.purpose == "call"]


def states(board):
    return {row.hospital: row.state for row in board.ask("roll-call").items}


@pytest.mark.parametrize(("scheme", "seed"), [("rtp", 1), ("usrp", 2)])
def test_the_boston_roll_completes_through_noise_loss_reordering_silence_and_a_long_talker(make_air, scheme, seed):
    air = make_air("boston", BOSTON, Weather(snr=12, loss=0.02, reordering=0.05), scheme, seed)
    air.ear.heard = "Saint Elizabeth's Medical Center, roger."
    board = air.desk.declare(sectors=["mdu"], patients=40)

    air.until(lambda: calls(air).count("CARNEY") == 2 and not board.ask("radio-queue").to_call, step=5)
    air.wait(15)

    assert calls(air)[:11] == list(BOSTON)
    assert states(board) == dict.fromkeys(BOSTON, "acknowledged") | {"CARNEY": "phone"}
    assert {event.data.hospital: event.data.counts for event in air.events("capacity.updated")} == {
        hospital: part.counts for hospital, part in BOSTON.items() if part.counts
    }
    assert {event.actor for event in air.events("hospital.ack") + air.events("capacity.updated")} == {"radio:main"}
    assert air.ether.talked_over == 0


def test_no_wrong_number_is_recorded_on_a_channel_so_bad_that_many_are_misheard(make_air):
    cast = {each: Part(Habit.KEYPAD, Counts(red=11 + n, yellow=22 + n, green=100 + n)) for n, each in enumerate(BOSTON)}
    air = make_air("boston", cast, Weather(snr=10, loss=0.008, fade=9, reordering=0.1), seed=0, repeats=0)
    board = air.desk.declare(sectors=["mdu"])

    air.until(lambda: air.sent and not board.ask("radio-queue").to_call, 900, step=5)

    heard = [event.data for event in air.events("radio.heard") if event.data.unconfirmed]
    recorded = [event.data for event in air.events("capacity.updated")]
    assert any(each.unconfirmed != cast[each.speaker].counts for each in heard)
    assert recorded
    assert all(each.counts == cast[each.hospital].counts for each in recorded)


def test_a_silent_hospital_is_called_again_with_its_tones_and_then_left_to_the_telephone(air):
    board = air.desk.declare(sectors=["hills"])
    air.until_sent("Mercy")
    air.key("MERCY")
    second = air.until_sent("second call")
    air.wait(10)

    page = tones.page(*air.region.radio.station("ALP").tones)
    assert calls(air) == ["ALP", "MERCY", "ALP"]
    assert (air.recordings[second.recording][0][: len(page)] == page).all()
    assert states(board) == {"ALP": "phone", "MERCY": "acknowledged"}
    assert air.loop.time() < air.region.timers.phone_after


def test_a_hospital_that_answered_on_its_screen_is_not_called(air):
    air.desk.declare(sectors=["hills"]).send("acknowledge-alert", hospital="ALP")

    air.until_sent("second call")

    assert calls(air) == ["MERCY", "MERCY"]


def test_an_unanswered_alert_repeats_every_minute_until_it_is_answered(air):
    board = air.desk.declare(sectors=["hills"])
    board.send("acknowledge-alert", hospital="MERCY")
    for _ in range(2):
        air.until_sent("No answer yet from Alpine Hospital")
    air.key("ALP")
    air.wait(90)

    repeats = [event for event in air.events("radio.sent") if event.data.purpose == "repeat"]
    assert [round((b.time - a.time).total_seconds() - b.data.seconds, -1) for a, b in pairwise(repeats)] == [60]
    assert states(board)["ALP"] == "acknowledged"


def test_a_center_that_takes_over_goes_on_with_the_roll_where_it_was(air):
    air.desk.declare()
    air.until_sent("Children's")

    air.take_over()
    air.until_sent("State University")

    assert calls(air) == ["ALP", "KIDS", "CORNER", "MERCY", "STATE"]
    assert sum("The net is open" in each.text for each in air.sent) == 1


def test_an_answer_to_an_update_or_a_decontamination_order_acknowledges_that(air):
    board = air.answered()
    board.send("notify-mdu")
    air.until(lambda: calls(air) == ["MERCY"])
    air.speak(unit_of="MERCY")
    board.send("announce-update", kind="other", text="The bridge is shut", hospitals=["ALP"])
    air.until_sent("Alpine")
    air.key("ALP")

    assert [event.data.hospital for event in air.events("mdu.acknowledged")] == ["MERCY"]
    assert [event.data.hospital for event in air.events("update.acknowledged")] == ["ALP"]


def test_each_channel_calls_only_its_own_hospitals(make_air):
    air = make_air(channels=[{"id": "town"}, {"id": "hills"}], hospitals={"ALP": {"channel": "hills"}})
    board = air.desk.declare(sectors=["hills"])
    board.depart("ALP", "red")

    air.until_sent("second call")

    assert calls(air) == ["MERCY", "MERCY"]
    assert not any("Alpine" in each.text for each in air.sent)
