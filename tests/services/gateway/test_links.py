import base64
import json
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import pytest

from tests.support.api import Caller
from tests.support.waiting import until


def status(caller):
    return caller.call("GET", "/api/v1/session").status


def test_a_link_is_a_url_with_its_token_in_the_fragment_and_a_qr_code(center, dispatcher, incident):
    link = dispatcher.post(f"/incidents/{incident}/links", hospital="mercy", hours=2)

    assert link["url"] == f"{center.url}/#link={link['token']}"
    assert link["qr"].startswith("data:image/svg+xml")
    assert timedelta(hours=1) < datetime.fromisoformat(link["expires_at"]) - datetime.now(UTC) <= timedelta(hours=2)
    account = Caller(center.url, link["token"]).get("/session")["account"]
    assert (account["role"], account["hospital"], account["incident"]) == ("hospital", "MERCY", incident)


def test_a_link_lists_its_own_incident_alone(dispatcher, incident):
    other = dispatcher.declare()

    assert {incident, other} <= {each["id"] for each in dispatcher.get("/open-incidents")["items"]}
    assert [each["id"] for each in dispatcher.link(incident).get("/open-incidents")["items"]] == [incident]


def test_a_drills_link_cannot_really_close_a_hospital(dispatcher, incident):
    link = dispatcher.link(incident, hospital="MERCY")

    assert link.attempt("close-hospital", hospital="MERCY", reason="Flooded").problem(403)


def test_opening_a_link_changes_nothing(dispatcher, incident):
    link = dispatcher.link(incident, hospital="MERCY")
    views = [f"/api/v1/incidents/{incident}{view}" for view in ("", "/roll-call", "/capacity", "/trips")]
    with dispatcher.recording() as recorded:
        replies = [link.call(method, path) for method in ("GET", "HEAD") for path in ["/api/v1/session", *views]]

    assert recorded == []
    assert {(reply.status, reply.headers["Set-Cookie"]) for reply in replies} == {(200, None)}
    assert link.send("acknowledge-alert", incident=incident, hospital="MERCY")["actor"] == "link:MERCY"


def test_a_link_expires(dispatcher, incident):
    link = dispatcher.link(incident, hours=1 / 3600)

    until(lambda: status(link) == 401, "the link to expire")
    assert "expired" in link.call("GET", f"/api/v1/incidents/{incident}").problem(401)["detail"]


@pytest.mark.parametrize("hours", [0, -1, 73, "soon"])
def test_a_link_lasts_three_days_at_most(dispatcher, incident, hours):
    assert dispatcher.call("POST", f"/api/v1/incidents/{incident}/links", {"hours": hours}).problem(422)


def test_a_link_that_was_changed_opens_nothing(center, dispatcher, incident):
    token = dispatcher.link(incident, hospital="MERCY").token
    prefix, body, signature = token.split(".")
    grant = json.loads(base64.urlsafe_b64decode(f"{body}=="))
    bodies = [json.dumps(grant | change).encode() for change in ({"h": "ALP"}, {"i": None}, {"e": grant["e"] + 1})]
    changed = [f"{prefix}.{base64.urlsafe_b64encode(each).decode().rstrip('=')}.{signature}" for each in bodies]
    changed += [token[:-1], f"{token}A", f"{prefix}.{body}", f"{prefix}.{body}.", f"{body}.{signature}"]

    assert {status(Caller(center.url, each)) for each in changed} == {401}


def test_a_link_cannot_become_a_session_or_set_up_an_admin(center, dispatcher, incident):
    token, anyone, header = dispatcher.link(incident).token, Caller(center.url), {"Cmed-Console": "1"}
    admin = {"code": token, "name": "test second admin", "password": "a long test password"}

    assert anyone.call("POST", "/api/v1/session/token", {"token": token}, header).problem(403)
    assert anyone.call("POST", "/api/v1/setup", admin, header).problem(401)


def test_only_a_dispatcher_makes_a_hospitals_link(center, incident):
    assert center.caller("scene").call("POST", f"/api/v1/incidents/{incident}/links", {"hospital": "ALP"}).problem(403)


def test_a_link_ends_with_its_maker_and_stays_ended_when_the_name_is_used_again(center, incident, name):
    admin, link = center.caller("admin"), center.caller("dispatcher", name=name).link(incident)
    assert status(link) == 200

    assert admin.call("DELETE", f"/api/v1/accounts/{quote(name)}").status == 200
    assert status(link) == 401
    successor = Caller(center.url, admin.post("/tokens", name=name, role="dispatcher")["token"])
    assert status(link) == 401
    assert status(successor.link(incident)) == 200
