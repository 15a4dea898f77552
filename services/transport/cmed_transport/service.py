"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_schemas.trips import (
    AcknowledgeInbound,
    CorrectTrip,
    ListTrips,
    RecordArrival,
    RecordDeparture,
    RedirectUnit,
    ReportTotals,
    ReportWalkIns,
    ShowReconciliation,
)
from cmed_transport import arrivals, departures, metrics, views

service = Service("transport")
service.decides(RecordDeparture, departures.depart)
service.decides(RedirectUnit, departures.redirect)
service.decides(CorrectTrip, departures.correct)
service.decides(AcknowledgeInbound, arrivals.acknowledge)
service.decides(RecordArrival, arrivals.arrive)
service.decides(ReportWalkIns, arrivals.walk_ins)
service.decides(ReportTotals, arrivals.totals)
service.answers_with_private(ListTrips, views.trips, needs=views.private_references)
service.answers(ShowReconciliation, views.reconciliation)
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
