"""`cmed export`."""

import asyncio
import json
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from cmed.commands.options import DEFAULT_DATA, Data, Json, Token, Url
from cmed.mistakes import Mistake


def export(
    name: Annotated[str | None, typer.Argument(help="Such as patients.csv. Without it, the files are listed.")] = None,
    incident: Annotated[str | None, typer.Option(help="The default is the only open one, or else the latest.")] = None,
    hospital: Annotated[str | None, typer.Option(help="Only this hospital's part.")] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="A file, a folder, or - to print it.")] = None,
    data: Data = DEFAULT_DATA,
    url: Url = None,
    token: Token = None,
    as_json: Json = False,
) -> None:
    """Save one of an incident's files: a spreadsheet, a form, or a message for another system.

    ```
    cmed export
    cmed export patients.csv --hospital MGH
    cmed export cap.xml -o -
    ```
    """
    from rich.console import Console

    from cmed.local import connect
    from cmed.terminal.defaults import with_defaults
    from cmed_schemas.features.exports import Exports, ListExports
    from cmed_schemas.messages import File

    async def ask() -> File | Exports:
        async with connect(data, url, token) as client:
            fields = await with_defaults(client, ListExports, {"incident": incident} if incident else {}, looking=True)
            if name is None:
                return Exports.model_validate(await client.ask("exports", fields))
            with Console(stderr=True).status(f"Making {name}"):
                return await client.fetch("export", fields | {"name": name, "hospital": hospital})

    answer = asyncio.run(ask())
    if isinstance(answer, Exports):
        width = max((len(each.name) for each in answer.items), default=0)
        lines = "\n".join(f"{each.name:{width}}  {each.title}" for each in answer.items)
        typer.echo(answer.model_dump_json() if as_json else lines)
        return
    if answer.stale_since:
        typer.echo(f"The log is out of reach: this is what was known at {answer.stale_since:%H:%M:%S} UTC.", err=True)
    if output == Path("-"):
        typer.echo(answer.content, nl=False)
        return
    path = _saved(
        answer.content, output if output and not output.is_dir() else Path(output or "", Path(answer.name).name)
    )
    typer.echo(json.dumps({"path": str(path)}) if as_json else str(path))


def _saved(content: bytes, path: Path) -> Path:
    try:
        path.touch(mode=0o600)  # it may hold patients' names
        if path.is_file():
            with suppress(PermissionError):  # a memory stick keeps no permissions
                path.chmod(0o600)
        path.write_bytes(content)
    except OSError as error:
        raise Mistake(f"{path} cannot be written: {error.strerror}.") from None
    return path
