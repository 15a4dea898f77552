"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_schemas.field import ListDeaths, ListTagged, RecordDeath, ReportTriage, ShowTriage, TagPatient
from cmed_schemas.net_control import (
    AddScene,
    AnswerProposal,
    ListProposals,
    ListScenes,
    ProposeDestination,
    RelayInbound,
    ReportWaiting,
)
from cmed_schemas.trips import (
    AcknowledgeInbound,
    CorrectTrip,
    ListTrips,
    RecordArrival,
    RecordDeparture,
    RecordTransfer,
    RedirectUnit,
    ReportEnRoute,
    ReportTotals,
    ReportWalkIns,
    ShowReconciliation,
)
from cmed_transport import arrivals, departures, en_route, field, metrics, proposals, scenes, views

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

service.decides(RecordTransfer, departures.transfer)
service.decides(RelayInbound, en_route.relay)
service.decides(ReportEnRoute, en_route.report)

service.decides(ProposeDestination, proposals.propose)
service.decides(AnswerProposal, proposals.answer)
service.answers(ListProposals, proposals.view)

service.decides(AddScene, scenes.add)
service.decides(ReportWaiting, scenes.report_waiting)
service.answers(ListScenes, scenes.view)

service.decides(ReportTriage, field.report_triage)
service.decides(TagPatient, field.tag)
service.decides(RecordDeath, field.record_death)
service.answers(ShowTriage, field.triage)
service.answers_with_private(ListTagged, field.tagged, needs=field.tagged_references)
service.answers_with_private(ListDeaths, field.deaths, needs=field.death_references)


async def start(process: Process) -> None:
    await serve(service, process)
