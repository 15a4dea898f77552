import asyncio
import os
import shutil

import pytest

from cmed.embedded.postgres import PostgresServer


@pytest.fixture(scope="session")
def has_run_before(tmp_path_factory):
    """Fills a PostgreSQL folder from one made once, for tests that are not about the slow first start."""
    original = tmp_path_factory.mktemp("postgres")

    async def run_once():
        async with PostgresServer(original):
            pass

    def fill(folder):
        shutil.copytree(original, folder, dirs_exist_ok=True)
        owner = folder.parent.stat()
        if owner.st_uid != os.geteuid():
            for path in (folder, *folder.rglob("*")):
                os.chown(path, owner.st_uid, owner.st_gid)

    # On a loop of its own, to leave the tests' current one alone.
    with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
        runner.run(run_once())
    return fill
