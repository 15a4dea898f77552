"""Wiring."""

import asyncio

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_notifier import (
    assessment,
    closing,
    duplicates,
    duties,
    incidents,
    metrics,
    neighbours,
    net,
    net_tests,
    place_names,
    places,
    region,
    views,
    voiding,
)
from cmed_notifier.notices import board, courier
from cmed_schemas.assessment import ReportMethane, ShowAssessment, StartPeriod
from cmed_schemas.corrections import CancelIncident, KeepApart, MergeIncidents, ReclassifyIncident, ReopenIncident
from cmed_schemas.history import ListEvents, RestoreEntry, ShowTimeline, VoidEntry
from cmed_schemas.incidents import CloseIncident, DeclareIncident, ListOpenIncidents, ShowIncident, UpdateIncident
from cmed_schemas.neighbours import AcceptAid, DeclineAid, ListNeighbours, RequestAid, ShowAid
from cmed_schemas.net_control import HandOverNet, RecordClosingStep, SetDecider, ShowNet, TakeNet
from cmed_schemas.net_tests import ShowTestSchedule
from cmed_schemas.places import CheckPlace, FindPlaces
from cmed_schemas.region import ApplyRegion, PreviewRegion, ShowRegion
from cmed_schemas.telling import AcknowledgeNotices, ListDuties, ListNotices, RecordDuty, RequestSupport

service = Service("notifier")
service.decides(DeclareIncident, incidents.declare, key=incidents.new_incident)
service.decides(UpdateIncident, incidents.update)
service.decides(ReclassifyIncident, incidents.reclassify)
service.decides(CloseIncident, closing.close)
service.decides(CancelIncident, closing.cancel)
service.decides(ReopenIncident, closing.reopen)
service.decides(MergeIncidents, duplicates.merge, key=duplicates.key_of_merges)
service.decides(KeepApart, duplicates.keep_apart)
service.decides(VoidEntry, voiding.void)
service.decides(RestoreEntry, voiding.restore)
service.decides(ApplyRegion, region.apply, key=region.its_key)
service.decides(RequestAid, neighbours.request)
service.decides(AcceptAid, neighbours.accept)
service.decides(DeclineAid, neighbours.decline)
service.answers(ListNeighbours, neighbours.neighbours)
service.answers(ShowAid, neighbours.aid)
service.answers(ShowIncident, views.incident)
service.answers(ListOpenIncidents, views.open_incidents)
service.answers(ListEvents, views.events)
service.answers(ShowTimeline, views.sentences)
service.answers(ShowRegion, region.show)
service.answers(PreviewRegion, region.preview)
service.answers(FindPlaces, places.find)
service.answers(CheckPlace, places.check)
service.measures(metrics.measure)

service.decides(ReportMethane, assessment.report)
service.decides(StartPeriod, assessment.start_period)
service.answers(ShowAssessment, assessment.view)

service.decides(HandOverNet, net.hand_over)
service.decides(TakeNet, net.take)
service.decides(SetDecider, net.set_decider)
service.decides(RecordClosingStep, net.record_step)
service.answers(ShowNet, net.view)

service.watches_region(net_tests.due)
service.answers(ShowTestSchedule, net_tests.schedule)

service.decides(RequestSupport, duties.request)
service.decides(RecordDuty, duties.record)
service.watches(duties.overdue)
service.answers(ListDuties, duties.view)

service.decides(AcknowledgeNotices, board.acknowledge)
service.answers(ListNotices, board.view)


async def start(process: Process) -> None:
    await asyncio.to_thread(place_names.load_towns)
    await serve(service, process)
    await courier.start(process)
