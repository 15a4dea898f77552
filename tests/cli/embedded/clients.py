"""Writing to the servers and reading back, as the services do."""

import asyncio
from collections.abc import Callable

import asyncpg
import nats
import psutil


async def until(condition: Callable[[], object]) -> None:
    async with asyncio.timeout(60):
        while not condition():
            await asyncio.sleep(0.01)


def lives(pid: int) -> bool:
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


async def append(url: str, text: str) -> None:
    async with await nats.connect(url) as client:
        await client.jetstream().add_stream(name="notes")
        await client.jetstream().publish("notes", text.encode())


async def appended(url: str) -> list[str]:
    async with await nats.connect(url) as client:
        stream = client.jetstream()
        count = (await stream.stream_info("notes")).state.messages
        return [(await stream.get_msg("notes", number + 1)).data.decode() for number in range(count)]


async def sql(url: str, query: str, *arguments: object):
    connection = await asyncpg.connect(url)
    try:
        return await connection.fetchval(query, *arguments)
    finally:
        await connection.close()


async def insert(url: str, text: str) -> None:
    await sql(url, "CREATE TABLE IF NOT EXISTS notes (id serial, note text)")
    await sql(url, "INSERT INTO notes (note) VALUES ($1)", text)


async def inserted(url: str) -> list[str]:
    return await sql(url, "SELECT array_agg(note ORDER BY id) FROM notes")
