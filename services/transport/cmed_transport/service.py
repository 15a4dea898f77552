"""Wiring."""

from cmed_core.process import Process
from cmed_core.request_handling import serve
from cmed_core.service import Service
from cmed_transport.trips import metrics

service = Service.of("transport", "cmed_transport")
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
