"""Waiting for a condition, never for a fixed time."""

import asyncio
import time

PATIENCE = 60


def until(condition, what=None, seconds=PATIENCE):
    """Return the condition's first true value."""
    give_up = time.monotonic() + seconds
    while time.monotonic() < give_up:
        if value := condition():
            return value
        time.sleep(0.05)
    raise AssertionError(f"waited {seconds} s for {what or condition.__name__}")


async def soon(condition, seconds=PATIENCE):
    """The same, inside an event loop."""
    async with asyncio.timeout(seconds):
        while not (value := condition()):
            await asyncio.sleep(0.01)
    return value


async def eventually(ask, seconds=PATIENCE):
    """The same, for a condition that must be awaited."""
    async with asyncio.timeout(seconds):
        while not (value := await ask()):
            await asyncio.sleep(0.05)
    return value
