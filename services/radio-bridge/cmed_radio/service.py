"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_radio import views
from cmed_schemas.radio import ShowRadioScript

service = Service("radio-bridge")
service.answers(ShowRadioScript, views.script)


async def start(process: Process) -> None:
    await serve(service, process)
