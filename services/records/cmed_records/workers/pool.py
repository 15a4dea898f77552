"""Processes for work that takes the CPU. A thread would share the interpreter's lock with the live board."""

import asyncio
import pickle
import struct
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import ParamSpec, TypeVar, cast

from cmed_core.subscribers import Subscriber
from cmed_schemas.problems import Declined, Problem, TooFast, Unreachable

P = ParamSpec("P")
T = TypeVar("T")

AT_ONCE = 2  # so that a short file need not wait for a long one
MOST_WAITING = 30
IDLE_SECONDS = 120
LENGTH = struct.Struct("!Q")


class WorkFailed(Exception):
    """A fault in a worker, with the lines at which it happened."""


@dataclass
class _Worker:
    process: asyncio.subprocess.Process
    idle_since: float = 0

    async def exchange(self, job: bytes) -> bytes:
        pipe_in, pipe_out = self.process.stdin, self.process.stdout
        assert pipe_in and pipe_out  # noqa: S101, PT018
        try:
            pipe_in.writelines([LENGTH.pack(len(job)), job])
            await pipe_in.drain()
            return await pipe_out.readexactly(*LENGTH.unpack(await pipe_out.readexactly(LENGTH.size)))
        except (ConnectionError, asyncio.IncompleteReadError):
            raise Unreachable("The process that makes files ended, perhaps for lack of memory. Try again.") from None

    async def end(self) -> None:
        with suppress(ProcessLookupError):
            self.process.kill()
        await self.process.wait()


class Workers:
    """Started when first needed. Each ends by itself when its pipe closes, so none outlives a killed center."""

    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(AT_ONCE)
        self._idle: list[_Worker] = []
        self._jobs = 0
        self.ending = Subscriber(self.end_idle)

    async def run(self, work: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
        """`work` is a function at the top of its module. Canceling this ends the process that runs it."""
        if self._jobs >= AT_ONCE + MOST_WAITING:
            raise TooFast(f"{self._jobs} files are already being made. Try again in a moment.")
        self._jobs += 1
        try:
            async with self._turns:
                outcome = pickle.loads(await self._exchange(pickle.dumps((work, args, kwargs))))  # noqa: S301
        finally:
            self._jobs -= 1
        if isinstance(outcome, Problem):
            raise Declined.of(outcome)
        if isinstance(outcome, WorkFailed):
            raise outcome
        return cast("T", outcome)

    async def _exchange(self, job: bytes) -> bytes:
        self._idle = [each for each in self._idle if each.process.returncode is None]
        worker = self._idle.pop() if self._idle else await _started()
        try:
            answer = await worker.exchange(job)
        except BaseException:
            await worker.end()
            raise
        worker.idle_since = time.monotonic()
        self._idle.append(worker)
        self.ending.wake()
        return answer

    async def end_idle(self, seconds: float = IDLE_SECONDS) -> float | None:
        """This frees their memory, and whatever names it still holds."""
        while self._idle and time.monotonic() - self._idle[0].idle_since >= seconds:
            await self._idle.pop(0).end()
        return self._idle[0].idle_since + seconds - time.monotonic() if self._idle else None


async def _started() -> _Worker:
    pipe = asyncio.subprocess.PIPE
    command = [sys.executable, "-P", "-m", "cmed_records.workers"]
    return _Worker(await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe))
