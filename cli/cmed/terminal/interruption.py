"""Ends a long command in good order: tokens revoked, a drill closed, the screen given back."""

import asyncio
import signal
from collections.abc import Coroutine
from typing import Any, TypeVar

T = TypeVar("T")

INTERRUPTED = 130
"""The exit status by which shells know Ctrl-C."""


def run_until_interrupted(work: Coroutine[Any, Any, T]) -> T | None:
    """Its result, or None after Ctrl-C, a request to stop or the terminal's closing."""

    async def run() -> T:
        task = asyncio.ensure_future(work)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number is signal.SIGHUP and signal.getsignal(number) is signal.SIG_IGN:  # as under nohup
                continue
            # A second signal must not cut the tidying short, which would leave servers running.
            asyncio.get_running_loop().add_signal_handler(number, lambda: task.cancelling() or task.cancel())
        return await task

    try:
        return asyncio.run(run())
    except asyncio.CancelledError:
        return None
