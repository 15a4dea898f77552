"""Folders, files and credentials that only their owner can read."""

import os
import re
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Credentials:
    """Letters and digits only, so that they need no quoting in a URL, a configuration file or SQL."""

    user: str
    password: str = field(repr=False)


def new_password() -> str:
    return f"p{secrets.token_hex(24)}"  # the letter keeps NATS from reading it as a number


def credentials(folder: Path, user: str) -> Credentials:
    """The folder's credentials. If it has none, the given user gets a random password."""
    path = folder / "credentials"
    with suppress(FileNotFoundError):
        if kept := re.fullmatch(rb"([A-Za-z0-9]+):([A-Za-z0-9]+)\s*", path.read_bytes()):
            return Credentials(kept[1].decode(), kept[2].decode())
    made = Credentials(user, new_password())
    write(path, f"{made.user}:{made.password}\n")
    return made


def make_folder(path: Path) -> None:
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    path.chmod(0o700)


def opener(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


def write(path: Path, text: str) -> None:
    """Replace a file whole or not at all, even if the power fails."""
    draft = path.with_name(f"{path.name}.new")
    draft.unlink(missing_ok=True)
    with open(draft, "x", encoding="utf-8", opener=opener) as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    publish(draft, path)


def publish(draft: Path, path: Path) -> None:
    """Give a finished file or folder its name, durably."""
    draft.replace(path)
    parent = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(parent)
    finally:
        os.close(parent)
