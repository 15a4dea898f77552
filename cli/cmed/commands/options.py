"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATA = Path("cmed-data")

Data = Annotated[Path, typer.Option("--data", envvar="CMED_DATA", metavar="DIR", help="The centre's data folder.")]
Url = Annotated[
    str | None,
    typer.Option("--url", envvar="CMED_URL", help="A centre's address, or several with commas, instead of --data."),
]
Token = Annotated[str | None, typer.Option("--token", envvar="CMED_TOKEN", help="A bearer token to act with.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
