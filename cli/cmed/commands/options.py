"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_DATA = Path("cmed-data")

Data = Annotated[Path, typer.Option("--data", envvar="CMED_DATA", metavar="DIR", help="The center's data folder.")]
Url = Annotated[
    str | None,
    typer.Option("--url", envvar="CMED_URL", help="A center's address, or several with commas, instead of --data."),
]
Token = Annotated[str | None, typer.Option("--token", envvar="CMED_TOKEN", help="A bearer token to act with.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")]
Speed = Annotated[
    float | None,
    typer.Option(min=0.1, max=10_000, help="How many times faster than life. The default is the drill's own."),
]
Parts = Annotated[
    list[str] | None,
    typer.Option(
        "--as", metavar="PART", help="Leave a part to a person: dispatcher, scene, MGH... It may be repeated."
    ),
]
DemoPort = Annotated[int | None, typer.Option(min=1, max=65535, help="The default is 8080, or any that is free.")]
