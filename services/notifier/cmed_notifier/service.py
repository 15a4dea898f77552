"""Wiring."""

import asyncio

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_notifier import (
    metrics,
    place_names,
)
from cmed_notifier.notices import courier

service = Service.of("notifier", "cmed_notifier")
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await asyncio.to_thread(place_names.load_towns)
    await serve(service, process)
    await courier.start(process)
