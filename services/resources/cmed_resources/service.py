"""Wiring."""

from cmed_core.process import Process
from cmed_core.request_handling import serve
from cmed_core.service import Service

service = Service.of("resources", "cmed_resources")


async def start(process: Process) -> None:
    await serve(service, process)
