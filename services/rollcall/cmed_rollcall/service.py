"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_rollcall import bed_polls, counts, federal_transport, mdu, mdu_grid, metrics, roll_call, updates, views
from cmed_schemas.bed_polls import ForwardBedTotals, ReportBeds, RequestBeds, ShowBeds, StopBedPolls
from cmed_schemas.federal_transport import ForwardFederalTransport, RequestFederalTransport, ShowFederalTransport
from cmed_schemas.mdu import (
    AcknowledgeMdu,
    ActivateMdu,
    BriefCommander,
    ConfirmFireSupport,
    DeactivateMdu,
    NoteMduProblem,
    NotifyMdu,
    ReportMdu,
    ShowMdu,
)
from cmed_schemas.net_control import RequestCounts, RequestStandby
from cmed_schemas.net_tests import ExplainSilence
from cmed_schemas.roll_call import AcknowledgeAlert, ShowRollCall
from cmed_schemas.updates import AcknowledgeUpdate, AnnounceUpdate, ListUpdates

service = Service("rollcall")
service.decides(AcknowledgeAlert, roll_call.acknowledge)
service.decides(RequestStandby, roll_call.request_standby)
service.decides(ExplainSilence, roll_call.explain)
service.watches(roll_call.overdue)
service.answers(ShowRollCall, views.roll_call)
service.measures(metrics.measure)
service.observes(metrics.observe)

service.decides(RequestCounts, counts.request)
service.watches(counts.overdue)

service.decides(NotifyMdu, mdu.notify)
service.decides(AcknowledgeMdu, mdu.acknowledge)
service.decides(ReportMdu, mdu.report)
service.decides(BriefCommander, mdu.brief)
service.decides(ActivateMdu, mdu.activate)
service.decides(ConfirmFireSupport, mdu.confirm_support)
service.decides(DeactivateMdu, mdu.deactivate)
service.decides(NoteMduProblem, mdu.note_problem)
service.watches(mdu.overdue)
service.answers(ShowMdu, mdu_grid.grid)

service.decides(RequestBeds, bed_polls.request)
service.decides(ReportBeds, bed_polls.report)
service.decides(ForwardBedTotals, bed_polls.forward)
service.decides(StopBedPolls, bed_polls.stop)
service.watches(bed_polls.overdue)
service.answers(ShowBeds, bed_polls.view)

service.decides(RequestFederalTransport, federal_transport.request)
service.decides(ForwardFederalTransport, federal_transport.forward)
service.answers(ShowFederalTransport, federal_transport.view)

service.decides(AnnounceUpdate, updates.announce)
service.decides(AcknowledgeUpdate, updates.acknowledge)
service.answers(ListUpdates, updates.view)


async def start(process: Process) -> None:
    await serve(service, process)
