"""A center whose database is stopped, frozen or emptied beneath it."""

import pytest

from tests.services.records.searching import found, search
from tests.support.center import Center
from tests.support.waiting import until


@pytest.fixture(scope="module")
def center(tmp_path_factory, postgres):
    with Center(tmp_path_factory.mktemp("outage"), CMED_DATABASE_URL=postgres.url) as running:
        yield running


def metric(dispatcher, name):
    lines = dispatcher.call("GET", "/metrics").body.decode().splitlines()
    return next(float(line.split()[-1]) for line in lines if line.startswith(name))


def test_without_the_database_the_incident_goes_on_and_the_records_catch_up(postgres, dispatcher):
    earlier = dispatcher.declare(type="hazmat")
    assert found(dispatcher, type="hazmat") == [earlier]

    with postgres.stopped():
        dispatcher.send("close-incident", incident=earlier)
        during = dispatcher.declare(type="hazmat", mode="actual")
        dispatcher.send("report-capacity", incident=during, hospital="ALP", counts={"red": 2})

        assert dispatcher.row(during, "capacity", "ALP")["available"]["red"] == 2
        plain, still_open = dispatcher.get("/incidents"), dispatcher.get("/incidents?status=open")
        assert (plain["incomplete"], still_open["incomplete"]) == (True, False)
        assert plain["items"] == still_open["items"] == dispatcher.get("/open-incidents")["items"]
        assert plain["items"][0]["id"] == during
        assert "database" in dispatcher.call("GET", "/api/v1/incidents?type=hazmat").problem(503)["detail"]
        assert dispatcher.call("GET", "/readyz").status == 200
        until(lambda: metric(dispatcher, "cmed_database_up") == 0, "the outage to show")

    until(lambda: (during,) in postgres.rows("SELECT id FROM cmed.incidents"), "the records to catch up unasked")
    assert found(dispatcher, type="hazmat", status="closed") == [earlier]
    assert found(dispatcher, type="hazmat", hospital="ALP") == [during]


def test_a_frozen_database_does_not_hold_up_the_list_of_open_incidents(postgres, dispatcher):
    incident = dispatcher.declare()
    assert incident in found(dispatcher)

    with postgres.frozen():
        listed = dispatcher.get("/incidents?limit=99")

    assert (listed["incomplete"], listed["items"][0]["id"]) == (True, incident)
    assert incident in found(dispatcher)


def test_a_rebuild_gives_the_same_rows_and_answers(center, postgres, dispatcher):
    incident = dispatcher.declare(type="burn", past=True)
    dispatcher.send("report-walk-ins", incident=incident, hospital="KIDS", counts={"green": 1})
    dispatcher.send("update-incident", incident=incident, location={"text": "Pier 2"})
    dispatcher.send("close-incident", incident=incident, reason="Over")
    questions = [{}, {"hospital": "KIDS"}, {"place": "pier"}, {"status": "closed"}, {"limit": 1}]
    answers = [search(dispatcher, **asked) for asked in questions]
    events, [migrated] = postgres.rows("TABLE cmed.events"), postgres.rows("SELECT min(applied) FROM cmed.migrations")

    assert center.cmed("records", "rebuild").returncode == 0

    assert incident in found(dispatcher, limit=98)  # a new question, since the gateway keeps an answer for a moment
    assert [search(dispatcher, **asked) for asked in questions] == answers
    assert set(postgres.rows("TABLE cmed.events")) >= set(events)
    assert postgres.rows("SELECT min(applied) FROM cmed.migrations")[0] > migrated
    assert "Traceback" not in center.output
