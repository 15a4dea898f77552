"""Wiring."""

from cmed_capability import (
    metrics,
    routing,
)
from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve

service = Service.of("capability", "cmed_capability")
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
    router = routing.Router(process.memory.state, process.writer.record)
    process.subscribe("driving times", router.catch_up, rest=routing.REST_SECONDS)
