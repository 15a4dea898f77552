"""Wiring."""

from functools import partial

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_records import net_tests
from cmed_records.database import Database
from cmed_records.projection import Projection
from cmed_records.search import search
from cmed_schemas.history import SearchIncidents
from cmed_schemas.net_tests import ShowTestRecord


async def start(process: Process) -> None:
    database = Database(process.settings.database_url or "")
    await database.open()
    process.closing.callback(database.close)
    projection = Projection(database, process.memory, process.requests.centre)
    process.tasks.keep_running("records", projection.run)
    process.checks.append(projection.checks)

    service = Service("records")
    service.answers(SearchIncidents, partial(search, projection))
    service.answers(ShowTestRecord, partial(net_tests.record, projection))
    await serve(service, process)
