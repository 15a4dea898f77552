"""The `cmed` command."""

import sys

import typer

from cmed.commands import documents
from cmed.mistakes import Mistake
from cmed_schemas.problems import Declined

app = typer.Typer(
    help="Run a mass-casualty incident.\n\nStart with `cmed demo`, or with `cmed up --region boston`.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode="markdown",
)
for function in (documents.openapi, documents.asyncapi):
    app.command(rich_help_panel="Integrate")(function)


def main() -> None:
    try:
        app(prog_name="cmed")
    except (Mistake, Declined) as mistake:
        typer.echo(str(mistake), err=True)
        sys.exit(1)
