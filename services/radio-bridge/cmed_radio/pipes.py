"""Messages between the center and a process that it started. They are pickled, as both ends are this program."""

import asyncio
import os
import pickle
import signal
import sys
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any

PREFIX = 4
MOST_UNSENT = 8 << 20
SECONDS_TO_END = 0.5


class Stopped(Exception):
    """A process of the radio's has ended, hangs, or cannot do its job."""


def _framed(message: object) -> bytes:
    body = pickle.dumps(message)
    return len(body).to_bytes(PREFIX) + body


class Child:
    """The center's end."""

    def __init__(self, inlet: asyncio.StreamReader, outlet: asyncio.StreamWriter) -> None:
        self._inlet, self._outlet = inlet, outlet

    @property
    def has_ended(self) -> bool:
        return self._inlet.at_eof()

    def post(self, message: object) -> None:
        if not self._outlet.is_closing():
            self._outlet.write(_framed(message))

    async def next(self, seconds: float | None) -> Any:
        try:
            async with asyncio.timeout(seconds):
                size = int.from_bytes(await self._inlet.readexactly(PREFIX))
                return pickle.loads(await self._inlet.readexactly(size))  # noqa: S301
        except asyncio.IncompleteReadError:
            raise Stopped("its process ended") from None
        except TimeoutError:
            raise Stopped("its process does not answer") from None


@asynccontextmanager
async def child(module: str, argument: str) -> AsyncIterator[Child]:
    pipe, settings = asyncio.subprocess.PIPE, os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", module, argument, stdin=pipe, stdout=pipe, env=settings
    )
    assert process.stdin  # noqa: S101
    assert process.stdout  # noqa: S101
    try:
        yield Child(process.stdout, process.stdin)
    finally:
        process.stdin.close()  # a link unkeys when it reads the end
        await _to_its_end(asyncio.create_task(_reap(process, process.stdout)))


async def _reap(process: asyncio.subprocess.Process, output: asyncio.StreamReader) -> None:
    try:
        await asyncio.wait_for(output.read(), SECONDS_TO_END)
    except TimeoutError:
        with suppress(ProcessLookupError):
            process.kill()
        await output.read()
    await process.wait()


async def _to_its_end(task: asyncio.Task[None]) -> None:
    """A center that is stopping cancels again and again, and must still leave no process behind."""
    cancelled = None
    while not task.done():
        try:
            await asyncio.wait([task])
        except asyncio.CancelledError as error:
            cancelled = error
    if cancelled:
        raise cancelled


class Parent:
    """The other process's end."""

    def __init__(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the center, which then ends this in order
        self.argument = sys.argv[1]
        self.inlet, self.outlet = 0, os.dup(1)
        os.dup2(2, 1)  # whatever a library prints must not land among the messages
        self._unread, self._unsent = bytearray(), bytearray()

    def read(self) -> list[Any]:
        """The messages that one read completes."""
        if not (data := os.read(self.inlet, 1 << 20)):
            raise EOFError
        self._unread += data
        messages = []
        while len(self._unread) >= (end := PREFIX + int.from_bytes(self._unread[:PREFIX])):
            messages.append(pickle.loads(self._unread[PREFIX:end]))  # noqa: S301
            del self._unread[:end]
        return messages

    def post(self, message: object) -> None:
        if len(self._unsent) < MOST_UNSENT:  # beyond that, the center has been frozen for minutes
            self._unsent += _framed(message)

    def flush(self) -> None:
        with suppress(BlockingIOError):
            while self._unsent:
                del self._unsent[: os.write(self.outlet, self._unsent)]

    def reply(self, message: object) -> None:
        self.post(message)
        self.flush()

    def serve(self, load: Callable[[str], Callable[[Any], object]]) -> None:
        """Say None once the engine is loaded, or else why it cannot be, and then answer each request."""
        with suppress(EOFError, BrokenPipeError):
            try:
                answer = load(self.argument)
            except Exception as error:  # noqa: BLE001 (each engine has errors of its own, and the center shows them)
                self.reply(f"{type(error).__name__}: {error}"[:300])
                return
            self.reply(None)
            while True:
                for request in self.read():
                    self.reply(answer(request))
