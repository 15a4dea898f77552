"""What outlasts a restart, and what is larger than a message on NATS. These change their center, so they have one."""

import gzip
import json

import pytest

from cmed_core.bus import CHUNK
from tests.support.api import frames_until
from tests.support.center import RIVERTON, Center


@pytest.fixture(scope="module")
def center(tmp_path_factory):
    with Center(tmp_path_factory.mktemp("restarted")) as running:
        yield running


def test_keys_links_and_the_streams_ids_outlast_a_restart(center, dispatcher, incident):
    walk_ins = {"incident": incident, "hospital": "MERCY", "counts": {"green": 2}}
    link = dispatcher.link(incident)
    with dispatcher.stream() as frames:
        first = dispatcher.send("report-walk-ins", "once", **walk_ins)
        cursor = frames_until(frames, first)[-1][0]
        missed = dispatcher.send("report-walk-ins", **walk_ins)
        center.stop()
        assert [event for _, event in frames if event["actor"] != "cmed"] in ([], [missed]), "the stream ends"
    center.start()

    assert dispatcher.send("report-walk-ins", "once", **walk_ins) == first
    dispatcher.attempt("report-walk-ins", "once", **walk_ins | {"counts": {"red": 1}}).problem(422)
    with link.stream(after=cursor) as frames:
        last = dispatcher.send("report-walk-ins", **walk_ins)
        resumed = frames_until(frames, last)
    assert [event for _, event in resumed if event["actor"] != "cmed"] == [missed, last]
    assert link.row(incident, "capacity", "MERCY")["received"]["green"] == 6


def test_a_region_larger_than_a_chunk_is_previewed_applied_streamed_and_read(center, dispatcher):
    admin, region = center.caller("admin"), dispatcher.get("/region")["region"]
    place = {"location": {"lat": 40.0, "lon": -80.0}, "aliases": []}
    region["places"] = [place | {"name": f"{n} {'x' * 190}"} for n in range(2400)]
    assert len(json.dumps(region, separators=",:")) > CHUNK

    text = f"# {'x' * 100}\n" * (CHUNK // 100) + RIVERTON.read_text()
    assert admin.post("/region/preview", text=text)["region"] == region | {"places": []}
    with admin.stream() as frames:
        dispatcher.declare()
        applied = admin.send("apply-region", region=region)
        assert [event for _, event in frames_until(frames, applied)] == [applied], "an admin sees no incident"
    assert dispatcher.get("/region")["region"] == applied["data"]["region"] == region


def test_an_answer_larger_than_a_message_comes_whole_and_compressed_if_asked(dispatcher, incident):
    load = [{"category": "green", "complaint": f"{n} {'é' * 1900}"} for n in range(80)]
    for unit in range(4):
        dispatcher.send("record-departure", incident=incident, unit=f"Bus {unit}", hospital="CORNER", patients=load)

    def trips(encodings):
        return dispatcher.call("GET", f"/api/v1/incidents/{incident}/trips", headers={"Accept-Encoding": encodings})

    plain, compressed = trips("gzip;q=0, identity"), trips("br, GZIP;q=0.5")
    assert len(plain.body) > 2 * CHUNK
    assert [p["complaint"] for trip in plain.ok["items"] for p in trip["patients"]] == [
        p["complaint"] for p in load
    ] * 4
    assert json.loads(gzip.decompress(compressed.body))["items"] == plain.ok["items"]
