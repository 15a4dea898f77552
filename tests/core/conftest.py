import asyncio
import uuid
from contextlib import AsyncExitStack, ExitStack

import pytest

from cmed.embedded.nats import NatsServer
from cmed_core.process import running
from cmed_core.request_handling import serve
from cmed_core.settings import Settings
from cmed_schemas.access import SYSTEM
from cmed_schemas.messages import COMMANDS, ROUTES, Event
from cmed_schemas.reading import read
from tests.support import containers
from tests.support.api import SCENE
from tests.support.desk import DISPATCHER, SERVICES, Desk


@pytest.fixture
async def nats_url(tmp_path):
    with ExitStack() as stack:
        named = await asyncio.to_thread(stack.enter_context, containers.servers(unless={"CMED_DATABASE_URL"}))
        if named:
            yield named["CMED_NATS_URL"]
        else:
            async with NatsServer(tmp_path / "nats") as server:
                yield server.url


class Copy:
    """Every service with rules, in one process of Riverton."""

    def __init__(self, process):
        self.process = process
        self.repository = process.repository

    async def send(self, name, /, key=None, by=DISPATCHER, **fields):
        answer = await self.process.requests.command(read(COMMANDS[name], fields), by, key or uuid.uuid4().hex)
        return Event.model_validate_json(answer)

    async def ask(self, name, /, **fields):
        kind = ROUTES[name]
        return kind.route.answer.model_validate_json(await self.process.requests.send(read(kind, fields), DISPATCHER))

    async def declare(self, **fields):
        return (await self.send("declare-incident", mode="drill", type="trauma", location=SCENE, **fields)).subject


@pytest.fixture
async def start(nats_url):
    """Starts another copy, each as a center of its own."""
    async with AsyncExitStack() as stack:

        async def another(*more_services, **more_settings):
            settings = Settings(nats_url=nats_url, **more_settings)
            copy = Copy(await stack.enter_async_context(running(settings, "riverton", uuid.uuid4().hex)))
            for service in (*SERVICES, *more_services):
                await serve(service, copy.process)
            await copy.send("apply-region", by=SYSTEM, region=Desk().file, only_if_empty=True)
            return copy

        yield another
