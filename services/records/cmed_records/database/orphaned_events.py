"""Records that were set aside because the log no longer held them."""

from cmed_records.database.connection import Connection, connected, sql


async def keep_aside(connection: Connection) -> None:
    await connection.execute(sql("keep_aside"))


async def any_orphaned(connection: Connection) -> bool:
    exists = await connection.fetchval("SELECT to_regclass('cmed_kept.events') IS NOT NULL")
    return bool(exists and await connection.fetchval("SELECT EXISTS (SELECT FROM cmed_kept.events)"))


async def orphaned_events(url: str) -> list[bytes]:
    async with connected(url) as connection:
        if await connection.fetchval("SELECT to_regclass('cmed_kept.events') IS NULL"):
            return []
        return [row["body"] for row in await connection.fetch(sql("lost_events"))]


async def discard(url: str) -> None:
    async with connected(url) as connection:
        await connection.execute("DROP SCHEMA IF EXISTS cmed_kept CASCADE")
