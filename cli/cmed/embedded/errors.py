"""What an operator is told when a server or its folder cannot be used."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class CannotStart(Exception):
    """The center cannot run. The message names the cause and the remedy."""


@contextmanager
def using(folder: Path) -> Iterator[None]:
    """Turn a refusal by the operating system into words for the operator."""
    try:
        yield
    except OSError as error:
        raise CannotStart(
            f"Cannot use {error.filename or folder}: {error.strerror or error}. "
            "Check that the data folder belongs to you and that its disk has room, or choose another with --data."
        ) from error
