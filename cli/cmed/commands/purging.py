"""`cmed purge`."""

import asyncio
import sys
from typing import Annotated

import typer

from cmed.commands.options import DEFAULT_DATA, Data, Token, Url
from cmed.mistakes import Mistake


def purge(
    incident: Annotated[str | None, typer.Argument(help="A closed incident's id. Without it, they are listed.")] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask first.")] = False,
    data: Data = DEFAULT_DATA,
    url: Url = None,
    token: Token = None,
) -> None:
    """Delete an incident's names, diagnoses and recordings for good, at every center. Counts and timeline stay.

    ```
    cmed purge
    cmed purge 7kq2m9x4c1ab
    ```
    """
    from cmed.local import connect
    from cmed_schemas.access import Role
    from cmed_schemas.features.privacy import RetentionView

    async def listing() -> RetentionView:
        async with connect(data, url, token, role=Role.ADMIN) as client:
            return RetentionView.model_validate(await client.ask("retention", {"limit": 500}))

    async def purging() -> None:
        async with connect(data, url, token, role=Role.ADMIN) as client:
            await client.send("purge-identities", {"incident": incident})

    if incident is None:
        view = asyncio.run(listing())
        for row in view.items:
            kept = f"kept until {row.purge_at:%Y-%m-%d}" if row.purge_at else "open"
            state = f"purged {row.purged_at:%Y-%m-%d}" if row.purged_at else kept
            if row.last_purged_at and not row.purged_at:
                state = f"purged {row.last_purged_at:%Y-%m-%d}, later entries {kept}"
            typer.echo(f"{row.id}  {row.declared_at:%Y-%m-%d}  {row.mode:6}  {state:21}  {row.place}")
        if view.incomplete:
            typer.echo("The database is down, so only the open incidents are listed.", err=True)
        return
    if not yes:
        if not sys.stdin.isatty():
            raise Mistake("A purge cannot be undone. Add --yes to go ahead.")
        typer.confirm(f"Delete the names, diagnoses and recordings of {incident} for good?", abort=True, err=True)
    asyncio.run(purging())
    typer.echo(f"Purged {incident}. Backups and exports made before now still hold its names.", err=True)
