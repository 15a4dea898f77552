"""Wiring."""

from cmed_core.process import Process
from cmed_core.service import Service
from cmed_core.serving import serve
from cmed_notifier import incidents, metrics, neighbours, places, region, views, voiding
from cmed_schemas.history import ListEvents, ShowTimeline, VoidEntry
from cmed_schemas.incidents import CloseIncident, DeclareIncident, ListOpenIncidents, ShowIncident, UpdateIncident
from cmed_schemas.neighbours import AcceptAid, DeclineAid, ListNeighbours, RequestAid, ShowAid
from cmed_schemas.region import ApplyRegion, FindPlaces, PreviewRegion, ShowRegion

service = Service("notifier")
service.decides(DeclareIncident, incidents.declare, key=incidents.new_incident)
service.decides(UpdateIncident, incidents.update)
service.decides(CloseIncident, incidents.close)
service.decides(VoidEntry, voiding.void)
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
service.measures(metrics.measure)


async def start(process: Process) -> None:
    await serve(service, process)
