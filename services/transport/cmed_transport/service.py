"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_schemas.field import ListDeaths, ListTagged, RecordDeath, ReportTriage, ShowTriage, TagPatient
from cmed_schemas.net_control import RelayInbound
from cmed_schemas.people import (
    IdentifyPatient,
    ListPatients,
    MergePatients,
    RecordOutcome,
    RegisterWalkIn,
    ShowPatient,
    SplitPatient,
)
from cmed_schemas.privacy import PurgeIdentities
from cmed_schemas.proposals import AnswerProposal, ListProposals, ProposeDestination
from cmed_schemas.reunification import AnswerEnquiry, CorrectEnquiry, ListMissing, ReportMissing
from cmed_schemas.scenes import AddScene, ListScenes, ReportWaiting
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
from cmed_transport import (
    arrivals,
    deaths,
    departures,
    en_route,
    enquiries,
    field,
    metrics,
    patient_list,
    patient_records,
    proposals,
    purging,
    scenes,
    transfers,
    views,
)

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

service.decides(RecordTransfer, transfers.transfer)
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
service.decides(RecordDeath, deaths.record)
service.answers(ShowTriage, field.triage)
service.answers_with_private(ListTagged, field.tagged, needs=field.tagged_references)
service.answers_with_private(ListDeaths, deaths.view, needs=deaths.references)

service.decides(RegisterWalkIn, arrivals.walk_in)
service.decides(IdentifyPatient, patient_records.identify)
service.decides(RecordOutcome, patient_records.record_outcome)
service.decides(MergePatients, patient_records.merge)
service.decides(SplitPatient, patient_records.split)
service.answers_with_private(ListPatients, patient_list.everyone, needs=patient_list.references)
service.answers_with_private(ShowPatient, patient_list.record, needs=patient_list.record_references)

service.decides(ReportMissing, enquiries.report)
service.decides(CorrectEnquiry, enquiries.correct)
service.decides(AnswerEnquiry, enquiries.answer)
service.answers_with_private(ListMissing, enquiries.view, needs=enquiries.references)
service.decides(PurgeIdentities, purging.purge)


async def start(process: Process) -> None:
    await serve(service, process)
