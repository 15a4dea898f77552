import asyncio
import json
from urllib.parse import urlsplit

import nats
import pytest

from cmed.embedded.errors import CannotStart
from cmed.embedded.nats import NatsServer
from tests.cli.embedded.clients import append, appended


async def test_every_write_is_flushed(tmp_path):
    async with NatsServer(tmp_path) as server, await nats.connect(server.url) as client:
        await client.jetstream().account_info()

    assert json.loads((tmp_path / "nats.conf").read_text())["jetstream"]["sync_interval"] == "always"


async def test_a_client_without_the_password_is_refused(tmp_path):
    async with NatsServer(tmp_path) as server:
        reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(server.url).port)
        writer.write(b"CONNECT {}\r\nPING\r\n")
        answer = await reader.read()
        writer.close()

    assert b"Authorization Violation" in answer


async def test_damaged_credentials_lose_no_event(tmp_path):
    async with NatsServer(tmp_path) as server:
        await append(server.url, "kept")
    (tmp_path / "credentials").write_bytes(b"\0\xff")

    async with NatsServer(tmp_path) as server:
        assert await appended(server.url) == ["kept"]


async def test_a_store_that_cannot_be_used_is_explained_in_the_servers_words(tmp_path):
    (tmp_path / "jetstream").touch()

    with pytest.raises(CannotStart, match=r"(?s)NATS stopped as it was starting.*Do not delete.*not a directory"):
        async with NatsServer(tmp_path):
            pass
