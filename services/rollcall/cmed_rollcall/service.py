"""Wiring."""

from cmed_core.process import Process
from cmed_core.request_handling import serve
from cmed_core.service import Service
from cmed_rollcall.roll_call import metrics

service = Service.of("rollcall", "cmed_rollcall")
service.measures(metrics.measure)
service.observes(metrics.observe)


async def start(process: Process) -> None:
    await serve(service, process)
