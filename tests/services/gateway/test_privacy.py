import json
import socket

import pytest

from cmed_schemas.messages import ROUTES
from tests.services.gateway.access import READERS, whole_table
from tests.services.gateway.stage import Stage
from tests.support.api import Caller
from tests.support.waiting import until

TABLE = whole_table()

PATIENT = {"category": "red", "name": "Test Patient Zq7", "complaint": "Test complaint Zq7"}
MARK = "Zq7"


@pytest.fixture
def stage(center):
    stage = Stage(center)
    stage.trip = stage.send("record-departure", unit="Medic 9", hospital="MERCY", patients=[PATIENT])["data"]["trip"]
    return stage


def who_sees_names(stage):
    seen = {who: stage.caller(who).rows(stage.incident, "trips")[-1]["patients"][0] for who in READERS}
    assert {(p["name"], p["complaint"]) for p in seen.values()} == {
        (None, None),
        (PATIENT["name"], PATIENT["complaint"]),
    }
    return {who for who, patient in seen.items() if patient["name"]}


def test_names_are_for_dispatch_the_scene_and_the_receiving_hospital(stage):
    assert who_sees_names(stage) == {"dispatcher", "scene", "hospital"}


def test_names_follow_a_redirected_unit(stage):
    stage.send("redirect-unit", trip=stage.trip, hospital="ALP")

    assert who_sees_names(stage) == {"dispatcher", "scene", "other hospital"}


@pytest.mark.parametrize("who", ["observer", "other hospital", "hospital's link", "crew's link"])
def test_no_query_shows_a_name_to_anyone_else(stage, who):
    caller = stage.caller(who)
    routes = [route for route, use in TABLE.items() if route in ROUTES and who in use.callers]

    assert [route for route in routes if MARK.encode() in stage.request(caller, route, stage.fields(route)).body] == []


def test_a_name_is_in_no_event_radio_line_refusal_log_line_or_metric(center, stage):
    dispatcher, incident = stage.dispatcher, stage.incident
    departure = {"incident": incident, "unit": "Medic 10", "hospital": "MERCY"}
    with dispatcher.recording() as streamed:
        answers = [
            dispatcher.send("record-departure", **departure, patients=[PATIENT]),
            stage.send("correct-trip", trip=stage.trip, patients=[PATIENT | {"category": "yellow"}]),
            stage.send("record-arrival", trip=stage.trip, hospital="MERCY"),
            dispatcher.post(f"/incidents/{incident}/recommendations", patients=[PATIENT]),
        ]
    mistakes = [{"category": MARK}, {"name": [MARK]}, {"name": MARK * 100}, {"age": MARK}, {"surname": MARK}]
    answers += [
        dispatcher.attempt("record-departure", **departure, patients=[PATIENT | m]).problem(422) for m in mistakes
    ]
    answers.append(dispatcher.call("POST", "/api/v1/commands/record-departure", json.dumps(PATIENT).encode()[:-1]).json)
    until(lambda: "Medic 10" in json.dumps(dispatcher.rows(incident, "radio")), "the radio script")

    places = {view: json.dumps(dispatcher.rows(incident, view)) for view in ("events", "timeline", "radio")} | {
        "answers": json.dumps(answers),
        "stream": json.dumps(streamed),
        "metrics": Caller(center.url).call("GET", "/metrics").body.decode(),
        "log": center.output,
    }
    assert len(streamed) == 3
    assert [place for place, text in places.items() if MARK.lower() in text.lower()] == []


def test_a_request_that_is_not_http_leaves_no_name_in_the_log(center):
    body = json.dumps(PATIENT).encode()
    head = b"POST /api/v1/commands/record-departure HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"
    with socket.create_connection(("127.0.0.1", center.port)) as connection, connection.makefile("rb") as answer:
        connection.sendall(head + body)
        assert int(answer.readline().split()[1]) in {400, 401}

    assert Caller(center.url).call("GET", "/healthz").status == 200
    assert MARK not in center.output
