"""`cmed region`."""

import asyncio
import json
from typing import Annotated

import typer

from cmed.commands.options import DEFAULT_DATA, Data, Json, Token, Url
from cmed.mistakes import Mistake

app = typer.Typer(help="Check, print and apply region files.", no_args_is_help=True)

File = Annotated[str, typer.Argument(metavar="FILE", help="A region file, or a bundled region's name.")]


@app.command()
def check(file: File, as_json: Json = False) -> None:
    """Exit 0, or name each fault and its line. With --json, print the region as it was read.

    Example: `cmed region check county.yaml`
    """
    from cmed import bundled
    from cmed_notifier.notices.channels import is_understood
    from cmed_schemas.practice import SEALED
    from cmed_schemas.region import Region
    from cmed_schemas.words import counted, listed

    region = bundled.load(Region, "regions", file)
    if unusable := [
        each.id for each in region.contacts if not all(SEALED in c or is_understood(c) for c in each.channels)
    ]:
        raise Mistake(f"{file}: an address of the contact {listed(unusable)} is not one that Apprise knows.")
    if as_json:
        typer.echo(region.model_dump_json(indent=2))
        return
    typer.echo(
        f"{region.name}: {counted(len(region.hospitals), 'hospital')}, {counted(len(region.sectors), 'sector')}."
    )
    if unplaced := [hospital.id for hospital in region.hospitals if hospital.location is None]:
        typer.echo(f"Advice cannot weigh travel to {listed(unplaced)}: no location is given.", err=True)


@app.command()
def example(name: Annotated[str, typer.Argument(help="A bundled region's name.")] = "boston") -> None:
    """Print a bundled region's file, to start your own from.

    Example: `cmed region example cincinnati > county.yaml`
    """
    from cmed import bundled
    from cmed_schemas.region import Region

    bundled.load(Region, "regions", name)
    typer.echo(bundled.locate("regions", name).read_bytes(), nl=False)


@app.command()
def apply(file: File, data: Data = DEFAULT_DATA, url: Url = None, token: Token = None, as_json: Json = False) -> None:
    """Change the running region, and say what changed.

    Example: `cmed region apply county.yaml`
    """
    from cmed import bundled
    from cmed.local import connect
    from cmed_schemas.access import Role
    from cmed_schemas.region import Region

    region = bundled.load(Region, "regions", file)

    async def run() -> list[str]:
        async with connect(data, url, token, Role.ADMIN) as client:
            preview = await client.ask("region-preview", {"text": region.model_dump_json(exclude_defaults=True)})
            await client.send("apply-region", {"region": region.model_dump(mode="json", exclude_defaults=True)})
            return list(preview["changes"])

    changed = asyncio.run(run())
    typer.echo(json.dumps({"changes": changed}) if as_json else "\n".join(changed) or "Nothing changed.")
