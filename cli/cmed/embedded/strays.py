"""Server processes that an earlier run left behind."""

import asyncio
import hashlib
import re
import time
from contextlib import suppress
from pathlib import Path

import psutil

from cmed.embedded.errors import CannotStart

PROGRAMS = {"nats-server", "postgres", "initdb"}
END_WAIT = 10.0


def mark(folder: Path) -> str:
    """The word that this folder's servers carry on their command lines.

    A pid file may name a recycled pid, and in a container even root cannot see the working folder of another user's
    process. The word follows the folder through a rename or a link, and differs for a copy.
    """
    status = folder.stat()
    return "cmed-" + hashlib.sha256(f"{status.st_dev}:{status.st_ino}".encode()).hexdigest()[:16]


def find(folder: Path) -> list[psutil.Process]:
    word = mark(folder)
    found = []
    for pid in psutil.pids():
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            if process.name() in PROGRAMS and word in re.split(r"[ =:]", " ".join(process.cmdline())):
                found.append(process)
    return found


async def end(folder: Path) -> None:
    """Kill them outright: they may be frozen, and both servers flush every write before they acknowledge it."""
    deadline = time.monotonic() + END_WAIT
    dying: list[psutil.Process] = []
    while dying := list({*filter(_lives, dying), *await asyncio.to_thread(find, folder)}):
        if time.monotonic() > deadline:
            pids = ", ".join(str(process.pid) for process in dying)
            raise CannotStart(f"An earlier server still uses {folder} (process {pids}). End it, then start again.")
        for process in dying:
            with suppress(psutil.Error):
                process.kill()
        await asyncio.sleep(0.02)


def _lives(process: psutil.Process) -> bool:
    # An orphan stays a zombie for good in a container whose first process collects none.
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
