"""The pool's key, a control point's stream, the bundled drill and the example program, on real servers."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from cmed.whereabouts import Whereabouts
from cmed_core.repository import CHECKPOINT_EVERY
from tests.browser.staging import bundled, center_on, close_all
from tests.services.resources.conftest import HALIFAX
from tests.support.api import Caller, frames_until
from tests.support.center import Center, environment, spare_port
from tests.support.planted import Watch
from tests.support.receivers import DIRECT, SECRET
from tests.support.waiting import until

pytestmark = pytest.mark.slow

EXAMPLE = Path(__file__).parents[4] / "examples" / "control_point.py"
TAUNTON = {"text": "The Green, Taunton", "lat": 41.90, "lon": -71.09}


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with center_on(bundled("southeast-ma"), tmp_path_factory.mktemp("southeast"), **DIRECT) as center:
        yield center


@pytest.fixture
def center(running):
    """Each test finds no incident open, and every trailer at home and in service."""
    yield running
    dispatcher = running.caller()
    close_all(dispatcher)
    for trailer in dispatcher.get("/control-point")["trailers"]:
        if trailer["incident"]:
            dispatcher.send("clear-trailer", incident=trailer["incident"], trailer=trailer["id"], in_service=True)
        if not trailer["in_service"]:
            dispatcher.send("service-trailer", trailer=trailer["id"])
    running.caller("admin").send("apply-region", region=bundled("southeast-ma"))


def asking(dispatcher, location=HALIFAX, count=1):
    """A real incident that has asked for trailers."""
    incident = dispatcher.declare(mode="actual", location=location, patients=90, sectors=["islands"])
    dispatcher.send("request-trailer", incident=incident, agency="Test Fire", count=count)
    return incident


def steps(caller, incident):
    return {row["id"]: row["step"] for row in caller.rows(incident, "resources")}


def test_the_rail_crash_ends_closed_and_leaves_the_real_trailers_alone(center, dispatcher):
    before, region = dispatcher.get("/control-point")["trailers"], bundled("southeast-ma")
    # At the drill's pace this gives a busy machine six seconds to play a host's answer.
    region["resources"]["answer_minutes"] = 6
    center.caller("admin").send("apply-region", region=region)

    with Watch(center) as watch:
        incident = watch.play("rail-crash")

    assert steps(dispatcher, incident) == {
        "duxbury": "cleared",
        "wareham": "silent",
        "dighton": "cleared",
        "bristol-als": "released",
        "norfolk-als": "released",
    }
    assert len(dispatcher.rows(incident, "deaths")) == 1
    assert dispatcher.get("/control-point")["trailers"] == before


def test_two_centers_racing_for_the_last_trailer_get_it_once(center, dispatcher, tmp_path):
    for trailer in ["dighton", "new-bedford", "north-attleborough", "wareham"]:
        dispatcher.send("service-trailer", trailer=trailer, in_service=False)
    log = ",".join(Whereabouts.read(center.data).nats_url)
    settings = {"CMED_NATS_URL": log, "CMED_DATABASE_URL": f"postgresql://127.0.0.1:{spare_port()}/none"}
    together = threading.Barrier(2)

    def dispatch(caller, incident):
        together.wait()
        return caller.attempt("dispatch-trailer", incident=incident)

    with Center(tmp_path, center.region, CMED_CENTER="second", **settings) as second, ThreadPoolExecutor(2) as pool:
        desks = [dispatcher, Caller(second.url, dispatcher.token)]
        for _ in range(5):
            incidents = [asking(desks[0]), asking(desks[1], TAUNTON)]

            won, lost = sorted(pool.map(dispatch, desks, incidents), key=lambda reply: reply.status)

            assert won.ok["data"]["asset"] == "duxbury"
            assert "No trailer is left" in lost.problem(409)["detail"]
            holder = won.json["data"]["incident"]
            for desk in desks:
                assert [each for each in incidents if steps(desk, each)] == [holder]
            dispatcher.send("advance-trailer", incident=holder, trailer="duxbury", step="declined")


def test_a_control_point_hears_and_acts_in_its_own_district_only(center, dispatcher):
    plymouth = center.caller("control-point", district="plymouth")
    with plymouth.stream() as frames:
        theirs, ours = asking(dispatcher, TAUNTON), dispatcher.declare(mode="actual", location=HALIFAX)
        dispatcher.send("dispatch-trailer", incident=theirs, trailer="dighton")
        dispatcher.send("service-trailer", trailer="new-bedford", in_service=False)
        dispatcher.send("tag-patient", incident=ours, tag="T-1", category="red")
        until(lambda: "district.notified" in str(dispatcher.rows(ours, "events")), "the control point to be told")
        plymouth.send("stand-by-trailer", incident=ours)
        plymouth.send("request-trailer", incident=ours, agency="Test Fire")
        plymouth.send("request-task-force", incident=ours, agency="Test Fire", kind="bus")
        plymouth.send("order-task-force", incident=ours)
        last = plymouth.send("dispatch-trailer", incident=ours)
        live = frames_until(frames, last)
    with plymouth.stream(after=live[0][0] - 1) as frames:
        assert frames_until(frames, last) == live

    assert [event["type"] for _, event in live] == [
        "district.notified",
        "trailer.progressed",
        "trailer.requested",
        "taskforce.requested",
        "taskforce.ordered",
        "trailer.dispatched",
    ]
    assert {event["data"]["incident"] for _, event in live} == {ours}
    assert [each["incident"] for each in plymouth.get("/control-point")["items"]] == [ours]
    plymouth.call("GET", f"/api/v1/incidents/{theirs}/resources").problem(403)


def told_of_trailers(dispatcher, incident):
    """What the board, the timeline and the radio script say of them."""
    timeline, radio = (
        [row["text"] for row in dispatcher.rows(incident, view) if "Duxbury" in row["text"] or "Wareham" in row["text"]]
        for view in ("timeline", "radio")
    )
    return (
        steps(dispatcher, incident),
        timeline,
        radio,
        "resources" in dispatcher.get(f"/incidents/{incident}")["views"],
    )


def test_a_restart_keeps_the_trailers_of_open_and_closed_incidents_with_and_without_a_checkpoint(tmp_path):
    with Center(tmp_path, "southeast-ma", CMED_DATABASE_URL=f"postgresql://127.0.0.1:{spare_port()}/none") as center:
        dispatcher = center.caller()
        over, closed, still_open = (asking(dispatcher) for _ in range(3))
        for incident in (over, closed, still_open):
            sent = {
                "incident": incident,
                "trailer": dispatcher.send("dispatch-trailer", incident=incident)["data"]["asset"],
            }
            dispatcher.send("advance-trailer", **sent, step="en-route", reason="It was already rolling")
            if incident != still_open:
                dispatcher.send("close-incident", incident=incident, reason="It is over")
            if incident == over:
                dispatcher.send("clear-trailer", **sent, in_service=True)

        def told():
            return [told_of_trailers(dispatcher, each) for each in (over, closed, still_open)]

        before = told()
        assert [each[0] for each in before] == [
            {"duxbury": "cleared"},
            {"duxbury": "en-route"},
            {"wareham": "en-route"},
        ]
        assert all(all(each) for each in before)

        for with_checkpoint in (False, True):
            if with_checkpoint:
                for _ in range(CHECKPOINT_EVERY):
                    dispatcher.send("service-trailer", trailer="orleans")
                until(lambda: has_checkpoint(center), "a checkpoint")
            assert has_checkpoint(center) == with_checkpoint
            center.stop()
            center.start()

            assert told() == before
            held = {
                row["id"]: row["incident"] for row in dispatcher.get("/control-point")["trailers"] if row["incident"]
            }
            assert held == {"duxbury": closed, "wareham": still_open}


def has_checkpoint(center):
    """Whether the log's own files hold one."""
    return any(b'"keys":[' in file.read_bytes() for file in center.data.rglob("KV_*/msgs/*.blk"))


def test_the_example_program_takes_signed_webhooks_and_dispatches(center, dispatcher):
    port, region = spare_port(), bundled("southeast-ma")
    program = Caller(f"http://127.0.0.1:{port}")
    contact = {"id": "cad", "name": "Test CAD", "district": "plymouth", "secret": SECRET}
    region["contacts"].append(contact | {"channels": [f"webhook+{program.url}/"]})
    settings = {"CMED_URL": center.url, "CMED_TOKEN": center.token("control-point", name="cad", district="plymouth")}

    def refuses_what_is_unsigned():
        with suppress(OSError):
            return program.call("POST", "/", {"type": "trailer.requested"}).status == 401

    command, env = [sys.executable, EXAMPLE, str(port)], environment(WEBHOOK_SECRET=SECRET, **settings)
    with subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            until(refuses_what_is_unsigned)
            center.caller("admin").send("apply-region", region=region)
            elsewhere, incident = asking(dispatcher, TAUNTON), asking(dispatcher, count=2)
            until(lambda: steps(dispatcher, incident) == {"duxbury": "dispatched", "wareham": "dispatched"}, "two")
            dispatcher.send("advance-trailer", incident=incident, trailer="wareham", step="declined")
            until(lambda: "dighton" in steps(dispatcher, incident), "the next closest")
        finally:
            process.terminate()
        printed = process.stdout.read()

    assert "ACTUAL: Duxbury Fire trailer to Rail crossing, Halifax" in printed.splitlines()
    assert steps(dispatcher, elsewhere) == {}
