"""Stops recording before the disk is full, so that NATS never meets a write that fails half way."""

import shutil
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from prometheus_client import Gauge

from cmed_core.process import Process
from cmed_core.stream import DISK_FULL
from cmed_schemas.features.status import Check

RESERVE = 8 << 20
LOW = 500 << 20
CHECK_SECONDS = 0.2


@cache
def _gauge() -> Gauge:
    """Not made on import, or a process with no data folder would report a full disk."""
    return Gauge("cmed_disk_free_bytes", "Room on the disk that holds the data folder.")


def guard(process: Process, data: Path) -> None:
    async def look() -> None:
        free = shutil.disk_usage(data).free
        _gauge().set(free)
        process.writer.hold = DISK_FULL if free < RESERVE else None

    def check() -> Iterator[Check]:
        free = shutil.disk_usage(data).free
        text = f"{free >> 20:,} MB free." + (" Nothing can be recorded." if free < RESERVE else "")
        remedy = f"Make room on the disk that holds {data}. Delete nothing in that folder."
        yield Check(name="disk", text=text, remedy=remedy if free < LOW else None)

    process.tasks.every(CHECK_SECONDS, "disk", look)
    process.checks.append(check)
