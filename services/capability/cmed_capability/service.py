"""Wiring."""

from cmed_capability import (
    advice,
    advice_record,
    base_hospital,
    closures,
    evacuation,
    metrics,
    reports,
    routing,
    scene_plan,
    views,
)
from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_schemas.advice import Recommend, ShowForecast, ShowScenePlan
from cmed_schemas.base_hospital import (
    ActivateBase,
    ConfirmCount,
    DeclinePatients,
    PlanTransport,
    ReviewTransports,
    ShowBase,
)
from cmed_schemas.capacity import (
    ActivatePlan,
    CloseHospital,
    ListHospitals,
    ReopenHospital,
    ReportCapacity,
    ShowCapacity,
)
from cmed_schemas.evacuation import ShowEvacuation, StartEvacuation

service = Service("capability")
service.decides(ReportCapacity, reports.report)
service.decides(ActivatePlan, reports.activate_plan)
service.decides(CloseHospital, closures.close, key=closures.its_key)
service.decides(ReopenHospital, closures.reopen, key=closures.its_key)
service.watches_region(closures.expired)
service.answers(ShowCapacity, views.capacity)
service.answers(ListHospitals, views.hospitals)
service.answers(Recommend, advice.recommend)
service.answers(ShowScenePlan, scene_plan.view)
service.answers(ShowForecast, scene_plan.forecast)
service.watches(advice_record.due)
service.measures(metrics.measure)

service.decides(ActivateBase, base_hospital.activate)
service.decides(DeclinePatients, base_hospital.decline)
service.decides(PlanTransport, base_hospital.plan)
service.decides(ConfirmCount, base_hospital.confirm)
service.decides(ReviewTransports, base_hospital.review)
service.answers(ShowBase, base_hospital.view)

service.decides(StartEvacuation, evacuation.start)
service.answers(ShowEvacuation, evacuation.view)


async def start(process: Process) -> None:
    await serve(service, process)
    router = routing.Router(process.memory.state, process.writer.record)
    process.tasks.every(routing.LOOK_EVERY_SECONDS, "driving times", router.catch_up)
