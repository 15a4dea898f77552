"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_rollcall import metrics, roll_call, views
from cmed_schemas.roll_call import AcknowledgeAlert, ShowRollCall

service = Service("rollcall")
service.decides(AcknowledgeAlert, roll_call.acknowledge)
service.watches(roll_call.overdue)
service.answers(ShowRollCall, views.roll_call)
service.measures(metrics.measure)
service.observes(metrics.observe)


async def start(process: Process) -> None:
    await serve(service, process)
