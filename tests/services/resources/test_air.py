import pytest

from cmed_model.context import QueryContext
from cmed_notifier.notifications.outbox import notices_of
from cmed_schemas.problems import Doubted, Invalid, Refused
from tests.support.desk import Desk, account


def test_the_closest_service_is_asked_and_the_request_stands_until_it_answers(board):
    board.send("request-air-ambulance", by=account("scene"), aircraft=2)

    assert "air" in board.ask("incident").views
    assert board.needs_doing("air") == ["Telephone Boston MedFlight on 781-555-0190. Record its answer."]
    board.send("advance-air-ambulance", step="coming", eta_minutes=18, aircraft=1)
    assert board.radio()[-1].endswith("Scene, Boston MedFlight is sending 1 helicopter, about 18 minutes out.")
    assert board.needs_doing("air") == ["A helicopter is coming. Place its landing zone."]


def test_a_refusal_passes_to_the_next_service_which_then_finds_any_further_aircraft(board):
    board.send("request-air-ambulance")
    board.send("advance-air-ambulance", step="declined", reason="Fog")
    assert board.needs_doing("air") == ["Boston MedFlight cannot fly. Ask UMass Memorial Life Flight."]

    board.send("request-air-ambulance")
    board.send("advance-air-ambulance", step="coming", eta_minutes=30)

    with pytest.raises(Doubted, match="Life Flight has already been asked"):
        board.send("request-air-ambulance", service="Boston MedFlight", strict=True)
    assert board.send("request-air-ambulance", strict=True).data.service == "life-flight"
    with pytest.raises(Invalid, match="required while several are open"):
        board.send("advance-air-ambulance", step="landed")


def test_a_helicopter_that_has_not_landed_is_overdue(desk, board):
    board.send("place-landing-zone", location={"text": "School field"})
    assert board.send("request-air-ambulance").data.landing_zone == "School field"
    board.send("advance-air-ambulance", step="coming", eta_minutes=10)

    desk.wait(24 * 60)
    assert board.needs_doing("air") == []
    desk.wait(61)
    assert board.needs_doing("air") == ["Telephone Boston MedFlight on 781-555-0190. It is overdue."]
    landed = board.send("advance-air-ambulance", step="landed")
    assert board.needs_doing("air") == []
    with pytest.raises(Refused, match="has ended"):
        board.send("advance-air-ambulance", step="canceled", request=landed.data.request)


def test_closing_names_a_helicopter_that_is_still_wanted(board):
    board.send("request-air-ambulance")

    assert board.ask("incident").left_behind == ("Still out, and to be stood down: Boston MedFlight.",)
    board.send("advance-air-ambulance", step="cancelled")
    assert board.ask("incident").left_behind == ()


def test_a_region_that_lists_no_service_takes_any_name():
    board = Desk().declare()

    with pytest.raises(Invalid, match="lists no air ambulance service"):
        board.send("request-air-ambulance")
    assert board.send("request-air-ambulance", service="State Police Air Wing").data.name == "State Police Air Wing"


def test_the_services_contact_is_sent_the_request_and_its_cancellation():
    resources = {"air_services": [{"id": "air", "name": "Test Air", "contact": "air"}]}
    board = Desk(resources=resources, contacts=[{"id": "air", "name": "Test Air's desk", "on_call": True}]).declare()

    board.send("request-air-ambulance")
    board.send("advance-air-ambulance", step="coming", eta_minutes=5)
    board.send("advance-air-ambulance", step="canceled")

    sent = notices_of(QueryContext(board.desk.state, board.desk.now, board.id))
    assert [each.entry.fact.describe(str) for each in sent] == [
        "Test Air is asked for 1 helicopter.",
        "Test Air is no longer needed.",
    ]


def test_a_helicopter_that_is_still_coming_at_the_closing_is_to_be_turned_back(board):
    board.send("request-air-ambulance")
    board.send("advance-air-ambulance", step="coming", eta_minutes=18)
    board.send("close-incident", reason="Over")

    [task] = board.ask("air").attention
    assert task.text == "Telephone Boston MedFlight on 781-555-0190. The incident has closed, so turn it back."
    board.send(task.command, **task.fields)

    assert board.needs_doing("air") == []


def test_a_flight_to_a_hospital_with_no_helipad_is_questioned_and_announced_as_a_flight(desk, board):
    hospital = next(each for each in desk.state.directory.region.hospitals if not each.helipad)

    with pytest.raises(Doubted, match="has no helipad"):
        board.depart(hospital.id, "red", by_air=True, strict=True)
    board.depart(hospital.id, "red", by_air=True)

    assert "Medic 1 is on its way by air to you" in board.radio()[-1]
