"""The data folder, which one center uses at a time."""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cmed.embedded.errors import CannotStart, using

# A center that was killed a moment ago holds its lock until the kernel has finished with it.
LOCK_WAIT = 1.0

_held: set[int] = set()


@contextmanager
def claim(path: Path) -> Iterator[None]:
    """Create the data folder and keep other centers out of it. The lock ends with this process, however it ends."""
    with writing_in(path):
        lock = os.open(path / "lock", os.O_RDWR | os.O_CREAT | os.O_CLOEXEC, 0o600)
    _held.add(lock)
    try:
        with using(path):
            _take(lock, path)
        yield
    finally:
        if lock in _held:
            _held.remove(lock)
            os.close(lock)


@contextmanager
def writing_in(path: Path) -> Iterator[None]:
    """Create the data folder if need be, and put any refusal to write there into words."""
    with using(path):
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A folder with other things in it may be shared on purpose, so its permissions are not ours to change.
        if path.stat().st_uid == os.geteuid() and not any(path.iterdir()):
            path.chmod(0o700)
        yield


def _take(lock: int, path: Path) -> None:
    deadline = time.monotonic() + LOCK_WAIT
    while not _try_to_take(lock):
        if time.monotonic() > deadline:
            holder = os.pread(lock, 20, 0).strip()
            process = f" (process {holder.decode()})" if holder.isdigit() else ""
            raise CannotStart(
                f"Another center{process} is already running in {path}. Stop it, or choose another folder with --data."
            )
        time.sleep(0.05)
    os.ftruncate(lock, 0)
    os.pwrite(lock, b"%d\n" % os.getpid(), 0)


def _try_to_take(lock: int) -> bool:
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _let_go() -> None:
    while _held:
        os.close(_held.pop())


# Close-on-exec does not cover a child that only forks, such as the worker of a process pool.
os.register_at_fork(after_in_child=_let_go)
