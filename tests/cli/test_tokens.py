"""`cmed token`."""

import json

import pytest

from cmed_schemas.access import Role
from tests.cli.running import complaint
from tests.support.api import Caller
from tests.support.center import run_cmed, spare_port


def test_a_token_works_and_is_listed_until_it_is_revoked(center):
    made = center.cmed("token", "create", "--name", "Mercy charge desk", "--role", "hospital", "--hospital", "mercy")
    (token,) = made.stdout.splitlines()
    desk = Caller(center.url, token)
    assert desk.get("/region")["region"]["id"] == "riverton"

    listed = center.cmed("token", "list", "--json").stdout
    row = next(each for each in json.loads(listed)["items"] if each["name"] == "Mercy charge desk")
    assert (row["role"], row["hospital"]) == ("hospital", "MERCY")
    assert token not in listed

    with desk.stream() as events:
        assert center.cmed("token", "revoke", "--name", "Mercy charge desk").returncode == 0
        list(events)
    assert desk.call("GET", "/api/v1/region").status == 401
    assert "Mercy charge desk" not in center.cmed("token", "list").stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["create", "--name", "Chief", "--role", "chief"], "should be 'dispatcher'"),
        (["create", "--name", "Desk", "--role", "hospital", "--hospital", "ZZ"], "no hospital ZZ"),
        (["revoke", "--name", "Nobody"], "no account or token named Nobody"),
    ],
)
def test_a_mistake_prints_no_token_and_says_why(center, arguments, words):
    assert words in complaint(center.cmed("token", *arguments))


def test_the_help_names_every_role():
    told = run_cmed("token", "create", "--help", COLUMNS="200").stdout

    assert [role for role in Role if role not in told] == []


def test_a_borrowed_token_goes_only_to_this_regions_own_addresses(center):
    elsewhere = center.cmed("show", "hospitals", "--url", f"http://127.0.0.1:{spare_port()}")

    assert (elsewhere.returncode, elsewhere.stderr) == (
        1,
        "Give a token for that center, with --token or CMED_TOKEN.\n",
    )
    assert center.cmed("show", "hospitals", "--url", f"{center.url}/").returncode == 0
