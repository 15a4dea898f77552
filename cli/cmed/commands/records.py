"""`cmed records`."""

import asyncio

import typer

from cmed.commands.options import DEFAULT_DATA, Data
from cmed.mistakes import Mistake

app = typer.Typer(help="Look after the history in PostgreSQL.", no_args_is_help=True)


@app.command()
def rebuild(data: Data = DEFAULT_DATA) -> None:
    """Drop this centre's tables. The running records service builds them again from the log."""
    from cmed.local import whereabouts
    from cmed_records.database import drop

    url = whereabouts(data).database_url
    if not url:
        raise Mistake("Name the database with CMED_DATABASE_URL.")
    asyncio.run(drop(url))
    typer.echo("The tables were dropped, and are being built again from the log.", err=True)
