"""What holds for both servers."""

import asyncio
import os
import shutil
import signal
import subprocess
from urllib.parse import urlsplit

import psutil
import pytest
from structlog.testing import capture_logs

from cmed.embedded import child, output, programs, strays
from cmed.embedded.errors import CannotStart
from cmed.embedded.nats import NatsServer
from cmed.embedded.postgres import PostgresServer
from tests.cli.embedded.clients import append, appended, insert, inserted, lives, until

both = pytest.mark.parametrize(
    ("kind", "write", "read"),
    [(NatsServer, append, appended), (PostgresServer, insert, inserted)],
    ids=["nats", "postgres"],
)


def restarts(logs):
    return sum(entry["event"] == "server started again" for entry in logs)


@both
async def test_data_outlasts_a_restart_in_an_awkward_folder_with_no_path(tmp_path, monkeypatch, kind, write, read):
    monkeypatch.setenv("PATH", "")
    folder = tmp_path / "Hôpital d'Évry $HOME 東京" / ("long " * 40)
    async with kind(folder) as server:
        await write(server.url, "Zoë")
    assert not lives(server.pid)

    async with kind(folder) as server:
        assert await read(server.url) == ["Zoë"]


@both
async def test_only_loopback_reaches_it_and_only_its_owner_reads_its_files(tmp_path, kind, write, read):
    async with kind(tmp_path / "server") as server:
        listening = [c.laddr for c in psutil.Process(server.pid).net_connections("all") if c.status == "LISTEN"]
        command_line = " ".join(psutil.Process(server.pid).cmdline())

    assert listening == [("127.0.0.1", urlsplit(server.url).port)]
    assert [path for path in tmp_path.rglob("*") if path.stat().st_mode & 0o077] == []
    assert urlsplit(server.url).password not in command_line + (server.folder / "server.log").read_text()


@both
async def test_a_killed_server_comes_back_at_the_same_url(tmp_path, has_run_before, kind, write, read):
    if kind is PostgresServer:
        has_run_before(tmp_path)
    async with kind(tmp_path) as server:
        url, pid = server.url, server.pid
        await write(url, "before")
        with capture_logs() as logs:
            watching = asyncio.create_task(server.watch())
            os.kill(pid, signal.SIGKILL)
            await until(lambda: restarts(logs))

        assert server.pid != pid
        assert await read(url) == ["before"]
        assert not watching.done()
    await watching
    assert strays.find(tmp_path) == []


@both
async def test_a_copy_of_the_folder_runs_beside_the_original(tmp_path, kind, write, read):
    async with kind(tmp_path / "first") as first:
        await write(first.url, "shared")
    shutil.copytree(tmp_path / "first", tmp_path / "second")

    async with first, kind(tmp_path / "second") as second:
        await write(second.url, "own")

        assert await read(first.url) == ["shared"]
        assert await read(second.url) == ["shared", "own"]


@both
async def test_a_start_that_is_canceled_leaves_nothing_running(tmp_path, kind, write, read):
    server = kind(tmp_path)
    starting = asyncio.create_task(server.__aenter__())
    await until((tmp_path / "server.log").exists)
    starting.cancel()
    with pytest.raises(asyncio.CancelledError):
        await starting
    assert strays.find(tmp_path) == []

    async with server:
        await write(server.url, "works")


async def test_a_server_that_keeps_dying_is_given_up(tmp_path):
    async with NatsServer(tmp_path) as server:
        with capture_logs() as logs:
            watching = asyncio.create_task(server.watch())
            for count in range(5):
                await until(lambda count=count: restarts(logs) == count)
                os.kill(server.pid, signal.SIGKILL)

            with pytest.raises(CannotStart, match="NATS stopped 5 times"):
                await watching


async def test_leaving_during_a_restart_leaves_nothing_running(tmp_path):
    with capture_logs() as logs:
        async with NatsServer(tmp_path) as server:
            watching = asyncio.create_task(server.watch())
            os.kill(server.pid, signal.SIGKILL)
            await until(lambda: logs)
        await watching

    assert not lives(server.pid)


async def test_a_frozen_server_is_stopped_cleanly(tmp_path):
    async with NatsServer(tmp_path) as server:
        os.kill(server.pid, signal.SIGSTOP)

    assert "Server Exiting" in (tmp_path / "server.log").read_text()


async def test_a_server_that_ignores_the_request_to_stop_is_killed(tmp_path, monkeypatch):
    monkeypatch.setattr(child, "STOP_WAIT", 0.5)
    log = output.Output(tmp_path / "log")
    command = child.Command(shutil.which("sh"), ["-c", "trap '' TERM; echo deaf; exec sleep 600"], signal.SIGTERM)
    deaf = child.Child(command, tmp_path, log)
    await until(log.path.read_text)

    await deaf.stop()

    await until(lambda: deaf.status == -signal.SIGKILL)


async def test_a_process_that_only_mentions_the_folder_is_left_alone(tmp_path):
    arguments = ["sh", "-c", "read line", strays.mark(tmp_path), tmp_path]
    with subprocess.Popen(arguments, cwd=tmp_path, stdin=subprocess.PIPE) as bystander:
        async with NatsServer(tmp_path):
            assert bystander.poll() is None


async def test_the_log_file_stays_bounded(tmp_path):
    log = tmp_path / "server.log"
    async with NatsServer(tmp_path) as server:
        watching = asyncio.create_task(server.watch())
        with log.open("ab") as file:
            file.write(b"x" * 2 * output.LIMIT)
        await until(lambda: log.stat().st_size < output.LIMIT)
    await watching

    assert log.stat().st_size < output.LIMIT
    assert "Server Exiting" in log.read_text()
    assert (tmp_path / "server.log.1").stat().st_size == output.LIMIT


def test_a_missing_wheel_is_named():
    with pytest.raises(CannotStart, match=r"pip install .*absent-wheel"):
        programs.find("absent-wheel", "server")
