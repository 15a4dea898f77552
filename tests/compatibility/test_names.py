"""What 0.1.0 published under a name that has since been made plainer or spelled the American way."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from cmed import environment
from cmed.terminal.catalog import look_up
from cmed_schemas.features.region.procedures import Contact
from cmed_schemas.messages import ALIASES, COMMANDS, ROUTES
from cmed_schemas.reading import read

IMPORTS = json.loads(Path(__file__).with_name("imports.json").read_text())


def test_every_import_that_worked_with_the_first_release_still_does():
    program = "\n".join(f"from {module} import {', '.join(names)}" for module, names in reversed(IMPORTS.items()))

    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)

    assert ran.stderr == ""


def test_a_former_name_is_the_same_class_and_its_methods_keep_their_names(board):
    from cmed_schemas import net_control
    from cmed_schemas.features.net_control import NetDesk

    reported = board.report("MERCY", red=1).data

    assert net_control.Desk is NetDesk
    assert reported.told(str) == reported.describe(str)


@pytest.mark.parametrize("variable", ["CMED_CENTRE", "CMED_CENTER"])
def test_a_setting_is_read_under_either_spelling(monkeypatch, variable):
    monkeypatch.setenv(variable, "north")

    assert environment.settings().center == "north"


@pytest.mark.parametrize("key", ["hears", "subscriptions"])
def test_a_contacts_subscriptions_are_read_under_either_name_and_stored_under_the_first(key):
    contact = read(Contact, {"id": "cad", "name": "Dispatch", key: "mdu.*"})

    assert contact.subscriptions == contact.model_dump()["hears"] == ("mdu.*",)


@pytest.mark.parametrize("alias", ALIASES)
def test_a_request_is_served_under_either_name(center, alias):
    name, caller = ALIASES[alias], center.caller("admin" if alias == "access-log" else "dispatcher")

    if name in COMMANDS:
        fields = {"incident": caller.declare(past=True), "inquiry": "unknown"}
        assert look_up("send", alias) is COMMANDS[name]
        assert caller.attempt(alias, **fields).body == caller.attempt(name, **fields).body
        assert b"inquiry" not in caller.attempt(alias, **fields).body.partition(b'"faults"')[2]
    else:
        assert look_up("show", alias) is ROUTES[name]
        assert caller.get(f"/{alias}").keys() == caller.get(f"/{name}").keys()
