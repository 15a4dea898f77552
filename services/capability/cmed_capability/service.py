"""Wiring."""

from cmed_capability.advice import routing
from cmed_capability.capacity import metrics
from cmed_core.process import Process
from cmed_core.request_handling import serve
from cmed_core.service import Service

service = Service.of("capability", "cmed_capability")
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
    router = routing.Router(process.repository.state, process.writer.record)
    process.subscribe("driving times", router.catch_up, rest=routing.REST_SECONDS)
