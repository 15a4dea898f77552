"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_resources import air, air_ambulances, districts, organisation, sheets, staging, task_forces, trailers, views
from cmed_resources.deployments import its_key
from cmed_schemas.air import AdvanceAirAmbulance, PlaceLandingZone, RequestAirAmbulance, ShowAir
from cmed_schemas.blank_forms import ShowSheets
from cmed_schemas.organisation import AssignPosition, FillWorksheet, ListPositions, ListWorksheets, TickTask
from cmed_schemas.resources import ShowControlPoint, ShowResources
from cmed_schemas.staging import (
    AnswerAccountability,
    AssignUnit,
    CallAccountability,
    CallUpUnit,
    CheckInUnit,
    ReleaseUnit,
    ShowAccountability,
    ShowStaging,
)
from cmed_schemas.task_forces import (
    AdvanceTaskForce,
    OrderTaskForce,
    ReleaseTaskForce,
    RequestTaskForce,
    StandDownTaskForce,
)
from cmed_schemas.trailers import (
    AdvanceTrailer,
    ClearTrailer,
    DispatchTrailer,
    ReleaseTrailer,
    RequestTrailer,
    ServiceTrailer,
    StandByTrailer,
)

service = Service("resources")
service.watches(districts.overdue)
service.answers(ShowResources, views.resources)
service.answers(ShowControlPoint, views.control_point)

service.decides(RequestTrailer, trailers.request)
service.decides(StandByTrailer, trailers.stand_by, key=its_key)
service.decides(DispatchTrailer, trailers.dispatch, key=its_key)
service.decides(AdvanceTrailer, trailers.advance, key=its_key)
service.decides(ReleaseTrailer, trailers.release, key=its_key)
service.decides(ClearTrailer, trailers.clear, key=its_key)
service.decides(ServiceTrailer, trailers.service, key=its_key)
service.watches_region(trailers.overdue)

service.decides(RequestTaskForce, task_forces.request)
service.decides(OrderTaskForce, task_forces.order, key=its_key)
service.decides(AdvanceTaskForce, task_forces.advance, key=its_key)
service.decides(ReleaseTaskForce, task_forces.release, key=its_key)
service.decides(StandDownTaskForce, task_forces.stand_down, key=its_key)
service.watches_region(task_forces.overdue)

service.decides(CheckInUnit, staging.check_in)
service.decides(AssignUnit, staging.assign)
service.decides(CallUpUnit, staging.call_up)
service.decides(ReleaseUnit, staging.release)
service.decides(CallAccountability, staging.call_accountability)
service.decides(AnswerAccountability, staging.answer_accountability)
service.answers(ShowStaging, staging.view)
service.answers(ShowAccountability, staging.accountability)

service.decides(AssignPosition, organisation.assign)
service.decides(TickTask, organisation.tick)
service.decides(FillWorksheet, organisation.fill)
service.decides(PlaceLandingZone, air.place)
service.decides(RequestAirAmbulance, air_ambulances.request)
service.decides(AdvanceAirAmbulance, air_ambulances.advance)
service.answers(ListPositions, organisation.positions)
service.answers(ListWorksheets, organisation.worksheets)
service.answers(ShowSheets, sheets.view)
service.answers(ShowAir, air.view)


async def start(process: Process) -> None:
    await serve(service, process)
