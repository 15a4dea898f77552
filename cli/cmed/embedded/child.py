"""A program that the center runs, and that ends when the center does."""

import asyncio
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from signal import Signals

from cmed.embedded.output import Output

LAUNCHER = Path(__file__).with_name("launcher.py")
STOP_WAIT = 10.0


@dataclass(frozen=True)
class User:
    uid: int
    gid: int


@dataclass(frozen=True)
class Command:
    program: Path
    arguments: Sequence[str]
    stop_signal: Signals
    title: str | None = None
    user: User | None = None


class Child:
    """Linux ties a child to the thread that made it, so make one on the event loop's thread and no other."""

    def __init__(self, command: Command, folder: Path, output: Output, stdin: int = subprocess.DEVNULL) -> None:
        self._stop_signal = command.stop_signal
        user = f"{command.user.uid}:{command.user.gid}" if command.user else "-"
        launcher = [sys.executable, "-I", "-S", str(LAUNCHER), str(os.getpid()), str(command.stop_signal.value), user]
        with output.open() as log:
            self._process = subprocess.Popen(
                [*launcher, command.program, command.title or command.program, *command.arguments],
                cwd=folder,
                env=_environment(),
                stdin=stdin,
                stdout=log,
                stderr=log,
                umask=0o077,
                # Ctrl-C must reach the center alone, which stops its servers after its services.
                start_new_session=True,
            )

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def status(self) -> int | None:
        """The exit status, or None while it runs."""
        return self._process.poll()

    async def wait(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        # Polling works the same under every event loop, and leaves no transport to close.
        while self.status is None and time.monotonic() < deadline:  # noqa: ASYNC110
            await asyncio.sleep(0.01)

    async def stop(self) -> None:
        try:
            self._process.send_signal(self._stop_signal)
            self._process.send_signal(Signals.SIGCONT)
            await self.wait(STOP_WAIT)
        finally:
            self._process.kill()
            await self.wait(STOP_WAIT)


def _environment() -> dict[str, str]:
    """Leave out the operator's PG variables and locale, which would change how a server behaves."""
    kept = {name: os.environ[name] for name in ("LD_LIBRARY_PATH",) if name in os.environ}
    return {"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC", **kept}
