"""Wiring."""

from functools import partial

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_records import net_tests
from cmed_records.database import Database
from cmed_records.exporting import views as exports
from cmed_records.exporting.catalogue import catalogue
from cmed_records.finding.wiring import add_finding
from cmed_records.forms import blanks
from cmed_records.importing.running import Importer
from cmed_records.inbox.desk import Desk
from cmed_records.inbox.store import Store
from cmed_records.projection import REST_SECONDS, Projection
from cmed_records.search import search
from cmed_records.workers import Workers
from cmed_schemas.blank_forms import GetBlankForm
from cmed_schemas.exports import GetExport
from cmed_schemas.history import SearchIncidents
from cmed_schemas.importing import ImportRegion
from cmed_schemas.inbox import DeclareFromAlert, DismissAlert, ListAlerts, ReceiveAlert, RestoreAlert
from cmed_schemas.net_tests import ShowTestRecord


async def start(process: Process) -> None:
    database = Database(process.settings.database_url or "")
    await database.open()
    process.closing.callback(database.close)
    projection = Projection(database, process.memory, process.requests.centre)
    process.subscribe("records", projection.follow, rest=REST_SECONDS)
    process.checks.append(projection.checks)
    workers = Workers()
    process.tasks.keep_running("idle workers", workers.ending.run)
    process.closing.push_async_callback(workers.end_idle, 0)
    catalogue()  # imported now, and not while the board is live

    service = Service.of("records", "cmed_records")
    service.answers(SearchIncidents, partial(search, projection))
    service.answers(ShowTestRecord, partial(net_tests.record, projection))
    service.answers_with_private(
        GetExport, partial(exports.file, workers, process.requests), needs=exports.private_references
    )
    service.answers(GetBlankForm, partial(blanks.file, workers, process.requests))

    store = await Store.open(process)
    desk = Desk(store, process.requests)
    service.answers(ReceiveAlert, desk.receive)
    service.answers(ListAlerts, desk.waiting, store.changes)
    service.answers(DismissAlert, desk.dismiss)
    service.answers(RestoreAlert, desk.restore)
    service.answers(DeclareFromAlert, desk.declare)
    service.answers(ImportRegion, Importer(await process.open_bucket("imports"), workers, process.requests).answer)
    add_finding(service, projection, process)
    await serve(service, process)
