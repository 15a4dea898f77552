import subprocess
from urllib.parse import urlsplit

import asyncpg
import psutil
import pytest

from cmed.embedded import programs
from cmed.embedded.errors import CannotStart
from cmed.embedded.postgres import PostgresServer
from tests.cli.embedded.clients import insert, inserted, sql


async def test_the_url_is_known_before_the_start_and_leads_to_a_unicode_database(tmp_path, monkeypatch):
    monkeypatch.setenv("LC_ALL", "xx_XX.ISO-8859-1")
    monkeypatch.setenv("PGDATA", str(tmp_path / "elsewhere"))
    server = PostgresServer(tmp_path)
    url = server.url
    with pytest.raises(ConnectionRefusedError):
        await sql(url, "SELECT 1")

    async with server:
        assert await sql(url, "SELECT current_database()") == "cmed"
        assert await sql(url, "SHOW server_encoding") == "UTF8"
        assert await sql(url, "SELECT 'HÔPITAL' ILIKE 'hôpital'")
        for extension in ("pg_trgm", "fuzzystrmatch", "unaccent"):
            await sql(url, f"CREATE EXTENSION {extension}")
        assert await sql(url, "SELECT unaccent('Zoë')") == "Zoe"


async def test_only_the_center_gets_in_and_not_as_a_superuser(tmp_path, has_run_before):
    has_run_before(tmp_path)
    async with PostgresServer(tmp_path) as server:
        password = urlsplit(server.url).password
        for url in (server.url.replace(password, "wrong"), server.url.replace("//cmed:", "//postgres:")):
            with pytest.raises(asyncpg.InvalidPasswordError):
                await sql(url, "SELECT 1")
        assert await sql(server.url, "SHOW is_superuser") == "off"


async def test_it_shuts_down_cleanly_with_a_client_still_connected(tmp_path, has_run_before):
    has_run_before(tmp_path)
    async with PostgresServer(tmp_path) as server:
        client = await asyncpg.connect(server.url)
    client.terminate()

    state = subprocess.check_output([programs.postgres("pg_controldata"), tmp_path / "data"], env={}, text=True)
    assert "shut down\n" in state


async def test_a_recycled_pid_neither_blocks_the_start_nor_is_killed(tmp_path, has_run_before):
    has_run_before(tmp_path)
    async with PostgresServer(tmp_path) as server:
        await insert(server.url, "kept")
        pid_file = (tmp_path / "data" / "postmaster.pid").read_text()
        user = psutil.Process(server.pid).uids().real

    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, user=user) as bystander:
        (tmp_path / "data" / "postmaster.pid").write_text(pid_file.replace(str(server.pid), str(bystander.pid), 1))
        async with PostgresServer(tmp_path) as server:
            assert await inserted(server.url) == ["kept"]
        assert bystander.poll() is None


@pytest.mark.parametrize("lost", ["credentials", "data/global/pg_control"])
async def test_a_damaged_folder_is_explained_with_its_remedy(tmp_path, has_run_before, lost):
    has_run_before(tmp_path)
    (tmp_path / lost).unlink()

    with pytest.raises(CannotStart, match="aside and start again"):
        async with PostgresServer(tmp_path):
            pass
