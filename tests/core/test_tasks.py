import asyncio

import pytest
from structlog.testing import capture_logs

from cmed_core.tasks import background, patiently
from cmed_schemas.problems import Unreachable
from tests.support.waiting import soon


async def test_a_task_that_dies_is_logged_and_started_again():
    tries = []

    async def fails_once():
        tries.append(True)
        await (asyncio.Future() if len(tries) > 1 else 1 / 0)

    with capture_logs() as lines:
        async with background() as tasks:
            tasks.keep_running("fragile", fails_once)
            await soon(lambda: len(tries) == 2)

    assert [(line["log_level"], line["task"]) for line in lines] == [("error", "fragile")]
    assert len(tasks) == 0


async def test_patience_ends():
    async def never():
        raise Unreachable("Down.")

    with pytest.raises(Unreachable):
        await patiently(never, seconds=0)
