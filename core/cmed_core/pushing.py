"""What a gateway and a service say to each other about the views that are kept current.

A gateway opens a channel to each process that answers views, and sends numbered `Instructions` over it. The process
sends numbered `Update`s back. If either side misses a number, the gateway opens a new channel and starts again.
"""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

from cmed_schemas.access import Account
from cmed_schemas.base import Model

KNOWN = b"known"
"""The answer to instructions that were taken."""
FORGET_SECONDS = 15.0
"""A channel ends when its gateway has been silent for so long."""


class Wanted(Model):
    name: str
    body: dict[str, Any]
    account: Account
    is_pushed: bool


class Instructions(Model):
    channel: str
    """The subject that updates are sent to."""
    number: int
    seq: int
    """The sequence of the log that the answer must reflect."""
    wanted: dict[int, Wanted | None] = {}  # noqa: RUF012  # pydantic copies it
    """By the gateway's own id for each. None ends it."""
    fetched: dict[int, str | None] = {}  # noqa: RUF012
    """Those that are wanted whole, each with the version that the gateway already has whole."""
    settle: bool = False
    """Every pushed view is to be brought up to date, and the gateway told when that is done."""


class Part(Model):
    id: int
    holds: Literal["change", "whole", "same", "problem"]
    version: str
    length: int = 0
    shown: Sequence[str] = ()
    """References of private texts: in a change, those that are new."""
    answers: int = 0
    """The last instructions whose fetch this answers."""


class Update(Model):
    number: int
    seq: int
    parts: tuple[Part, ...]
    settled: int
    """The last instructions that every pushed view now reflects."""

    def pack(self, contents: Sequence[bytes]) -> bytes:
        return b"".join([self.model_dump_json().encode(), b"\n", *contents])

    @classmethod
    def unpack(cls, message: bytes) -> tuple["Update", Iterator[tuple[Part, bytes]]]:
        start = message.index(b"\n") + 1
        update = cls.model_validate_json(message[:start])

        def contents(at: int) -> Iterator[tuple[Part, bytes]]:
            for part in update.parts:
                yield part, message[at : (at := at + part.length)]

        return update, contents(start)
