"""Wiring."""

from functools import partial

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_records.finding import looks, retention, search
from cmed_records.finding.index import REST_SECONDS, Index
from cmed_records.projection import Projection
from cmed_schemas.privacy import ListLooks, ListRetention
from cmed_schemas.reunification import FindPatients


def add_finding(service: Service, projection: Projection, process: Process) -> None:
    index = Index(projection, process)
    process.subscribe("patients", index.follow, rest=REST_SECONDS)
    process.subscribe("retention", partial(retention.sweep, index, process), rest=retention.SWEEP_SECONDS)
    service.answers(FindPatients, partial(search.find, index, process.audit))
    service.answers(ListRetention, partial(retention.view, index))
    service.answers(ListLooks, partial(looks.view, process))
