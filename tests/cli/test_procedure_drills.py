"""The drills of the plans' procedures, each region's on one center."""

from concurrent.futures import ThreadPoolExecutor

from tests.support.center import Center
from tests.support.planted import TALKATIVE, Watch
from tests.support.waiting import until


def test_the_decontamination_drill_fills_in_the_whole_form(tmp_path):
    with Center(tmp_path, "boston", **TALKATIVE) as center, Watch(center) as watch:
        form = center.caller().get(f"/incidents/{watch.play('decon')}/mdu")

    assert (form["cad_number"], form["ended"]["ordered_by"], len(form["problems"])) == ("CAD-0001", "Test Chief", 1)
    assert {row["hospital"] for row in form["items"] if row["activated_at"]} == {"TUFTS", "MGH", "BMC"}


def test_a_base_hospitals_own_account_coordinates_its_incident_and_no_other(tmp_path):
    with Center(tmp_path, "north-coast", **TALKATIVE) as center, Watch(center) as watch:
        incident, dispatcher = watch.play("base-hospital"), center.caller()
        actors = {event["type"]: event["actor"] for event in dispatcher.rows(incident, "events")}
        nurse, other = center.caller("hospital", "MEMORIAL"), dispatcher.declare()

        assert actors["base.planned"] == actors["incident.closed"] == "MEMORIAL (drill)"
        nurse.attempt("close-incident", incident=other).problem(403)
        nurse.send("activate-base", incident=other, hospital="MEMORIAL", call_back_minutes=5)
        dispatcher.link(other, hospital="MEMORIAL").attempt("close-incident", incident=other, reason="No").problem(403)
        assert "review-transports" in nurse.attempt("close-incident", incident=other).problem(409)["detail"]


def test_cincinnatis_drills_pass_and_the_test_goes_on_each_hospitals_record(tmp_path):
    with Center(tmp_path, "cincinnati", **TALKATIVE) as center, Watch(center) as watch, ThreadPoolExecutor() as pool:
        dispatcher = center.caller()
        # Faster than usual, since two of them wait for a clock of ten minutes or more.
        drills = {
            name: pool.submit(watch.play, name, "--speed", 300) for name in ("ndms", "evacuation", "monthly-test")
        }
        test = {name: drill.result() for name, drill in drills.items()}["monthly-test"]
        prompt = dispatcher.declare(mode="test", sectors=["central"], speed=0.1)
        dispatcher.send("acknowledge-alert", incident=prompt, hospital="GSAM")
        dispatcher.send("close-incident", incident=prompt)

        def record():
            reply = dispatcher.call("GET", "/api/v1/net-tests/record")
            return reply.status == 200 and reply.json["tests"] == 2 and reply.json

        rows = {row["hospital"]: row for row in until(record)["items"]}

    assert (rows["GSAM"]["tests"], rows["GSAM"]["first_call"]) == (2, 1)
    assert [(f["incident"], f["cause"], f["answered"]) for f in rows["GSAM"]["failures"]] == [(test, "radio-off", True)]
    assert rows["UCMC"]["tests"] == 1, "the second test ended before its answer was late"
