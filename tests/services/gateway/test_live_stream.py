from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

from tests.support.api import frames_until


def walk_in(dispatcher, incident):
    return dispatcher.send("report-walk-ins", incident=incident, hospital="MERCY", counts={"green": 1})


def by_people(frames):
    return [event for _, event in frames if event["actor"] != "cmed"]


def test_the_stream_starts_from_now_and_carries_the_events_that_commands_answer(center, dispatcher, incident):
    walk_in(dispatcher, incident)
    with center.caller("observer").stream() as frames:
        events = [walk_in(dispatcher, incident) for _ in range(3)]

        assert by_people(frames_until(frames, events[-1])) == events


def test_a_quiet_stream_gives_an_id_to_resume_from_and_says_that_it_is_live(dispatcher, incident):
    with dispatcher.open("GET", "/api/v1/events") as response:
        assert response.headers.get_content_type() == "text/event-stream"
        cursor = int(next(line for line in response if line.startswith(b"id: "))[4:])
        assert len(list(islice((line for line in response if line == b": live\n"), 2))) == 2
    missed = walk_in(dispatcher, incident)

    with dispatcher.stream(after=cursor) as frames:
        assert by_people(frames_until(frames, missed)) == [missed]


def test_resuming_again_and_again_while_events_pour_in_leaves_no_gap_and_no_repeat(dispatcher, incident):
    with dispatcher.stream() as frames:
        taken = frames_until(frames, walk_in(dispatcher, incident))[-1:]
    with ThreadPoolExecutor(3) as pool:
        sending = [pool.submit(walk_in, dispatcher, incident) for _ in range(60)]
        while len(by_people(taken)) < 61:
            with dispatcher.stream(after=taken[-1][0]) as frames:
                taken += islice(frames, min(3, 61 - len(by_people(taken))))

    assert [cursor for cursor, _ in taken] == list(range(taken[0][0], taken[0][0] + len(taken)))
    assert {event["id"] for event in by_people(taken[1:])} == {sent.result()["id"] for sent in sending}


def test_an_id_from_beyond_the_log_resumes_from_now(dispatcher, incident):
    with dispatcher.stream(after=10**15) as frames:
        event = walk_in(dispatcher, incident)

        assert by_people(frames_until(frames, event)) == [event]


@pytest.mark.parametrize("cursor", ["abc", "-1", "1.5", "²", "9" * 30])
def test_what_is_not_an_id_gets_422(dispatcher, cursor):
    problem = dispatcher.call("GET", "/api/v1/events", headers={"Last-Event-ID": cursor}).problem(422)

    assert problem["faults"][0]["field"] == "Last-Event-ID"


@pytest.mark.parametrize("after", [None, 0], ids=["live", "replayed"])
def test_a_link_hears_of_no_other_incident(dispatcher, incident, after):
    with dispatcher.link(incident).stream(after) as frames:
        walk_in(dispatcher, dispatcher.declare())
        heard = frames_until(frames, walk_in(dispatcher, incident))

    assert {event["data"].get("incident") for _, event in heard} - {None} == {incident}


def test_revoking_a_token_ends_its_stream_and_its_links_streams_and_no_other(center, dispatcher, incident, name):
    leaver = center.caller("scene", name=name)
    with leaver.stream() as own, leaver.link(incident).stream() as linked, dispatcher.stream() as other:
        assert center.cmed("token", "revoke", "--name", name).returncode == 0
        assert by_people(own) == by_people(linked) == []

        assert frames_until(other, walk_in(dispatcher, incident))
    leaver.call("GET", "/api/v1/events").problem(401)
