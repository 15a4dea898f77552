"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve

service = Service.of("resources", "cmed_resources")


async def start(process: Process) -> None:
    await serve(service, process)
