"""Help, for every subcommand and for everything that can be sent or shown."""

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from cmed.main import app
from cmed.terminal.catalog import SENDABLE, VIEWS

EVERYDAY = {"demo", "drill", "up", "serve", "send", "show", "watch", "token", "region"}


def subcommands(group, words=()):
    for name, command in group.commands.items():
        yield from subcommands(command, (*words, name)) if hasattr(command, "commands") else [" ".join((*words, name))]


@pytest.mark.parametrize("subcommand", list(subcommands(get_command(app))))
def test_every_subcommand_has_help_and_an_everyday_one_an_example(subcommand):
    shown = CliRunner().invoke(app, [*subcommand.split(), "--help"], prog_name="cmed", env={"COLUMNS": "200"})

    assert shown.exit_code == 0
    usage_and_examples = shown.output.count(f"cmed {subcommand}")
    assert usage_and_examples >= (2 if subcommand.split()[0] in EVERYDAY else 1)


@pytest.mark.parametrize(("verb", "catalog"), [("send", SENDABLE), ("show", VIEWS)])
def test_a_requests_help_names_every_field(verb, catalog):
    for name, request in catalog.items():
        shown = CliRunner().invoke(app, [verb, name, "--help"])

        assert set(request.model_fields) <= set(shown.output.split()), name
