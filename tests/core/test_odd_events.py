"""Events that this release did not write: a newer one's, and broken ones."""

import asyncio
import json
import uuid

import nats
import pytest
from pydantic import BaseModel

from cmed.local import whereabouts
from cmed_core.deadlines import first_due
from cmed_core.log import read_entry
from cmed_core.service import Service
from cmed_core.stream import Stored
from cmed_model.context import QueryContext
from cmed_schemas.messages import EVENTS, Event
from tests.support.center import Center
from tests.support.waiting import until

DECLARED = {"mode": "drill", "type": "trauma", "location": {"text": "Pier 1"}, "alerted": ["ALP"]}
NOON = "2026-04-15T12:00:00"


@pytest.fixture(scope="module")
def center(tmp_path_factory):
    with Center(tmp_path_factory.mktemp("odd-events")) as running:
        yield running


def append(center, event_type, data, envelope):
    """Under a key of its own, and past every check that a command meets."""
    key = uuid.uuid4().hex
    event = {"id": key, "source": "/regions/riverton", "type": event_type, "subject": key, "mode": "drill"}
    event |= {"actor": "desk", "idempotencykey": key, "time": f"{NOON}Z", "at": f"{NOON}Z"}
    payload = json.dumps(event | envelope | {"data": data | {"incident": key}}).encode()

    async def publish():
        async with await nats.connect(list(whereabouts(center.data).nats_url)) as connection:
            return (await connection.jetstream(timeout=60).publish(f"log.riverton.{key}.{event_type}", payload)).seq

    return asyncio.run(publish())


@pytest.mark.parametrize(
    ("event_type", "data", "envelope"),
    [
        pytest.param("incident.declared", DECLARED | {"type": "meteor"}, {}, id="an unknown word"),
        pytest.param("incident.declared", DECLARED, {"time": NOON}, id="a time with no zone"),
        pytest.param("incident.declared", DECLARED, {"actor": "\ud800"}, id="a lone surrogate"),
        pytest.param("hospital.ack", {"hospital": "A\0"}, {}, id="NUL in a hospital"),
        pytest.param("incident.declared", DECLARED, {"actor": "\0"}, id="the database refuses it"),
        pytest.param("incident.triaged", {"team": "A", "counts": {"red": 1}}, {}, id="a fold raises"),
    ],
)
def test_a_broken_event_is_set_aside_with_an_alarm_and_stalls_nothing(center, dispatcher, event_type, data, envelope):
    seq = append(center, event_type, data, envelope)

    incident = dispatcher.declare(speed=10_000, sectors=["hills"])

    def is_in_the_records():
        reply = dispatcher.call("GET", "/api/v1/incidents")
        return reply.status == 200 and incident in reply.body.decode()

    assert incident in {each["id"] for each in dispatcher.get("/open-incidents")["items"]}
    until(lambda: dispatcher.row(incident, "roll-call", "ALP")["state"] == "phone", "the roll call to run out")
    until(is_in_the_records)
    alarms = [json.loads(line) for line in center.output.splitlines() if "was set aside" in line]
    assert [alarm["seq"] for alarm in alarms].count(seq) == 1
    assert "cannot be read" in json.dumps(dispatcher.get("/status"))


def with_a_new_field(value, written):
    """In every model at any depth."""
    if isinstance(value, BaseModel):
        parts = {name: with_a_new_field(getattr(value, name), part) for name, part in written.items()}
        return parts | {"newer": {"red": [1]}}
    if isinstance(value, dict):
        return dict(zip(written, map(with_a_new_field, value.values(), written.values()), strict=True))
    return list(map(with_a_new_field, value, written)) if isinstance(value, tuple | list) else written


def test_a_newer_releases_fields_are_passed_over_at_every_depth(desk, board):
    board.report("MERCY", red=2)
    board.arrive(board.depart("MERCY", "red"), "MERCY")
    board.send("close-incident", reason="Over")

    for entry in desk.log:
        newer = json.dumps(with_a_new_field(entry.event, entry.event.model_dump(mode="json")))
        stored = Stored(entry.seq, f"log.riverton.{entry.key}.{entry.event.type}", newer.encode())

        assert newer.count('"newer"') >= 2
        assert read_entry(stored, "riverton") == entry


def test_no_model_in_any_event_forbids_a_new_field():
    assert [
        kind
        for kind in (Event, *EVENTS.values())
        if '"additionalProperties": false' in json.dumps(kind.model_json_schema())
    ] == []


def test_a_deadline_that_raises_in_one_incident_is_still_met_in_the_others(desk):
    sound, broken = desk.declare().id, desk.declare().id

    def overdue(context):
        yield 1 / (context.incident.id != broken)

    service = Service("test")
    service.watches(overdue)

    assert first_due(QueryContext(desk.state, desk.now), service.deadlines[0]) == (sound, 1)
