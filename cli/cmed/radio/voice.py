"""A voice for a command that cannot go on without one."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from cmed.mistakes import Mistake
from cmed_core.tasks import background
from cmed_radio.speech.engines import Voice


@asynccontextmanager
async def speaking(name: str | None) -> AsyncIterator[Voice]:
    """That voice alone, once it is ready. The built-in one does not stand in."""
    voice = Voice(name)
    engine = voice.engines[0]
    async with background() as tasks:
        tasks.once(engine.run())
        while not (engine.is_ready or engine.fault):  # noqa: ASYNC110
            await asyncio.sleep(0.05)
        if engine.fault:
            raise Mistake(f"The voice cannot speak: {engine.fault}. Voices come with cmed's extras espeak and piper.")
        yield voice
