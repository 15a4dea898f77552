from contextlib import contextmanager

import pytest

from cmed_schemas.messages import COMMANDS
from tests.services.gateway.access import ANYONE, whole_table
from tests.services.gateway.stage import Stage
from tests.support.api import Caller, frames_until

TABLE = whole_table()


def test_every_route_has_a_line_in_the_access_table(center):
    paths = Caller(center.url).get("/openapi.json")["paths"]
    routes = {operation["operationId"] for path in paths.values() for operation in path.values()}

    assert routes == set(TABLE), "Say who may use each route, in tests/services/gateway/access/."


@pytest.fixture(scope="module")
def standing(center):
    """A stage for the routes that change nothing, and a link to another incident for all."""
    stage, other = Stage(center), center.caller().declare(past=True)
    yield stage, stage.dispatcher.link(other, hospital="MERCY")
    for incident in (stage.incident, other):
        stage.dispatcher.send("close-incident", incident=incident, reason="The tests are over")


@contextmanager
def nothing_recorded(stage):
    """But for what timers do. An entry of the stage's marks the end."""
    with stage.dispatcher.stream() as frames:
        yield
        end = stage.send("explain-silence", hospital="ALP", cause="other")
        assert [event for _, event in frames_until(frames, end)[:-1] if event["actor"] != "cmed"] == []


@pytest.mark.parametrize("route", TABLE)
def test_a_route_lets_in_the_callers_in_the_table_and_no_others(center, standing, route):
    use, (shared, stranger) = TABLE[route], standing
    changes = (route in COMMANDS and use.status == 200) or any(map(callable, use.fields.values()))
    stage = Stage(center) if changes else shared

    def caller(who):
        return stranger if who == "other incident's link" else stage.caller(who)

    fields, kept_out = stage.fields(route), {who: caller(who) for who in ANYONE - use.callers}
    with nothing_recorded(shared):
        for who, outsider in kept_out.items():
            reply = stage.request(outsider, route, fields)
            assert reply.status == (401 if who == "no token" else 403), who
            reply.problem(reply.status)

    answers = set()
    for who in sorted(use.callers):
        reply = stage.request(caller(who), route, fields if route in COMMANDS else stage.fields(route))
        if route in COMMANDS and answers and (reply.status != use.status or (changes and reply.body in answers)):
            # The last caller's command stands in the way, so this one gets an incident of its own.
            stage = Stage(center)
            fields = stage.fields(route)
            reply = stage.request(caller(who), route, fields)
        assert reply.status == use.status, (who, reply.body)
        answers.add(reply.body)


@pytest.mark.parametrize("header", ["Bearer", "Bearer cmed_wrong", "Basic dGVzdA==", "Bearer link.", "Bearer é"])
def test_what_is_not_a_token_gets_401_and_the_scheme_to_use(center, header):
    reply = Caller(center.url).call("GET", "/api/v1/region", headers={"Authorization": header})

    reply.problem(401)
    assert reply.headers["WWW-Authenticate"] == "Bearer"


@pytest.mark.parametrize("ending", ["a/b", "{ward}", "100%", "%2F", "é?#&", "*.>"])
def test_an_account_can_be_revoked_whatever_its_name(center, name, ending):
    stage, holder = Stage(center), center.caller("observer", name=f"{name} {ending}")

    assert stage.request(center.caller("admin"), "revoke", {"name": f"{name} {ending}"}).ok == {}
    holder.call("GET", "/api/v1/region").problem(401)


@pytest.mark.parametrize("taken", ["cmed", "CMED", "link:crew", ".", ".."])
def test_an_account_cannot_have_a_name_that_is_the_centers_or_that_no_url_can_hold(center, taken):
    reply = center.caller("admin").call("POST", "/api/v1/tokens", {"name": taken, "role": "observer"})

    assert reply.problem(422)["faults"][0]["field"] == "name"


def test_a_name_is_taken_in_any_letter_case_and_an_admin_cannot_revoke_itself(center):
    admin = center.caller("admin")

    admin.call("POST", "/api/v1/tokens", {"name": "TEST ADMIN", "role": "observer"}).problem(409)
    admin.call("DELETE", "/api/v1/accounts/Test%20Admin").problem(409)
    assert admin.get("/session")["account"]["role"] == "admin"
