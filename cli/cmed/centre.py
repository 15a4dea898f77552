"""One whole centre in one process, with its own NATS and PostgreSQL unless others are named."""

import asyncio
from contextlib import AsyncExitStack
from pathlib import Path

import structlog
import typer

from cmed import assembly
from cmed.embedded.folder import claim
from cmed.embedded.nats import NatsServer
from cmed.embedded.postgres import PostgresServer
from cmed.embedded.server import CannotStart
from cmed.mistakes import Mistake
from cmed.whereabouts import Whereabouts
from cmed_core.settings import Settings
from cmed_core.tasks import background
from cmed_schemas.region import Region

logger = structlog.get_logger()

DATABASE_RETRY_SECONDS = 30


async def run(settings: Settings, region: Region, data: Path) -> None:
    async with AsyncExitStack() as stack:
        try:
            stack.enter_context(claim(data))
            centre = Whereabouts.centre_for(data, region.id, settings.centre)
            bound = stack.enter_context(assembly.bind(settings))
            tasks = await stack.enter_async_context(background())
            if not settings.database_url:
                postgres = PostgresServer(data / "postgres")
                settings = settings.model_copy(update={"database_url": postgres.url})
                tasks.once(_keep_up(postgres))
            nats = None if settings.nats_url else await stack.enter_async_context(NatsServer(data / "nats"))
            if nats:
                settings = settings.model_copy(update={"nats_url": (nats.url,)})
            url = assembly.local_url(bound)
            Whereabouts.of(settings, region.id, centre, url).save(data)
            running = assembly.services(list(assembly.PACKAGES), settings, region, centre, bound)
            announce(region, settings.public_url or url, await stack.enter_async_context(running))
            await (nats.watch() if nats else asyncio.Future())
        except CannotStart as error:
            raise Mistake(str(error)) from None


def announce(region: Region, url: str, setup_code: str | None) -> None:
    typer.echo(f"{region.name} is ready at {url}")
    if setup_code:
        typer.echo(f"Make the first admin with this one-time link, within a day:\n{url}/#setup={setup_code}")


async def _keep_up(postgres: PostgresServer) -> None:
    """An incident goes on without the database, so a failure here never stops the centre."""
    while True:
        try:
            async with postgres:
                await postgres.watch()
        except CannotStart as error:
            logger.error("PostgreSQL is down; incidents go on, and search waits", cause=str(error))
        await asyncio.sleep(DATABASE_RETRY_SECONDS)
