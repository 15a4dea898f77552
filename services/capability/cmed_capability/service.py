"""Wiring."""

from cmed_capability import advice, closures, metrics, reports, views
from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_schemas.advice import Recommend
from cmed_schemas.capacity import (
    ActivatePlan,
    CloseHospital,
    ListHospitals,
    ReopenHospital,
    ReportCapacity,
    ShowCapacity,
)

service = Service("capability")
service.decides(ReportCapacity, reports.report)
service.decides(ActivatePlan, reports.activate_plan)
service.decides(CloseHospital, closures.close, key=closures.its_key)
service.decides(ReopenHospital, closures.reopen, key=closures.its_key)
service.watches_region(closures.expired)
service.answers(ShowCapacity, views.capacity)
service.answers(ListHospitals, views.hospitals)
service.answers(Recommend, advice.recommend)
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
