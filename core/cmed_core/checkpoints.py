"""What lets a process start without reading the whole log."""

from typing import Literal

from pydantic import ValidationError

from cmed_core.bucket import Bucket
from cmed_core.log import Log
from cmed_schemas.base import Model

_KEY = "checkpoint"


class Snapshot(Model):
    """Which entries of a record that never ends are still held. They are read from the log, so no fold is stored."""

    standing: tuple[int, ...]
    after: int
    """Every entry after this sequence is held too."""
    last_seq: dict[str, int]


class Checkpoint(Model):
    """The keys that were live at a sequence. Without one, the whole log is read."""

    format: Literal[1] = 1
    log: str | None = None
    """The identity of the log that it describes."""
    seq: int
    keys: tuple[str, ...]
    snapshots: dict[str, Snapshot] = {}  # noqa: RUF012  # pydantic copies it

    async def save(self, bucket: Bucket) -> None:
        await bucket.put(_KEY, self.model_dump_json(exclude=None if self.snapshots else {"snapshots"}).encode())

    @classmethod
    async def of(cls, log: Log, bucket: Bucket) -> "Checkpoint | None":
        stored = await bucket.get(_KEY)
        try:
            checkpoint = cls.model_validate_json(stored.payload if stored else b"")
        except ValidationError:
            return None
        return (
            checkpoint if checkpoint.seq <= await log.stream.tip() and checkpoint.log == log.stream.identity else None
        )
