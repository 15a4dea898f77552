"""What a new command needs beside its model, checked with no server so that `make check` says it."""

import pytest

from cmed_schemas.messages import COMMANDS
from tests.browser.controls.table import CONTROLS, WITHOUT
from tests.services.gateway.access import whole_table
from tests.support.desk import RULES


@pytest.mark.parametrize(
    ("provided_for", "remedy"),
    [
        ({kind.request_name for kind in RULES}, "Give it a rule, which is a function that carries @decides."),
        (set(whole_table()), "Say who may send it, in a TABLE in tests/services/gateway/access/."),
        ({*CONTROLS, *WITHOUT}, "Give the way to its control, in tests/browser/controls/table.py."),
    ],
    ids=["rule", "access", "control"],
)
def test_every_command_has_its(provided_for, remedy):
    assert COMMANDS.keys() - provided_for == set(), remedy


def test_the_table_of_controls_has_no_stale_or_empty_line():
    assert {name for name, line in (CONTROLS | WITHOUT).items() if name not in COMMANDS or not line} == set()
    assert CONTROLS.keys() & WITHOUT.keys() == set()
