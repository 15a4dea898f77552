"""Neighboring regions: seeing them, and asking them for beds."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import DISPATCH
from cmed_schemas.attention import BoardView
from cmed_schemas.base import Count, LoggedHospital, Model, OptionalText, RegionId, Text, Word
from cmed_schemas.features.capacity import HospitalStatus
from cmed_schemas.features.incidents.declaring import IncidentSummary, Sectors, opening, roll_call
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.messages import (
    Alerting,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Query,
    Shown,
    View,
    command,
    event,
    query,
)
from cmed_schemas.speaking import Net
from cmed_schemas.words import counted, sentence


class AidState(Word):
    REQUESTED = "requested"
    ACCEPTED = "accepted"
    DECLINED = "declined"


class AidFact(IncidentFact):
    region: str
    """The region that is asked."""
    name: str


@event("aid.requested")
class AidRequested(AidFact):
    """The region in charge asked a neighbor for beds."""

    alerts = True

    patients: int | None = None
    note: str | None = None

    def describe(self, _name: Names) -> str:
        beds = counted(self.patients, "bed") if self.patients else "beds"
        return f"{self.name} was asked for {beds}." + (f" {sentence(self.note)}" if self.note else "")


@event("aid.accepted")
class AidAccepted(AidFact, Alerting):
    """The neighbor agreed, and alerted its hospitals on its own net."""

    sectors: tuple[str, ...] = ()

    def describe(self, _name: Names) -> str:
        return f"{self.name} accepted, and alerted {counted(len(self.alerted), 'hospital')}."

    def spoken(self, net: Net) -> Iterator[str]:
        yield from net.to_the_scene(f"{self.name} is polling {counted(len(self.alerted), 'hospital')} for us.")
        if self.region == net.region.id:
            yield opening(self.sectors, net)
            yield f"{net.region_in_charge} asks for beds."
            yield from net.size_up.in_radio_words()
            yield from roll_call(self.alerted, net)


@event("aid.declined")
class AidDeclined(AidFact):
    """The neighbor cannot help, or can no longer."""

    reason: str
    stood_down: tuple[LoggedHospital, ...] = ()

    def describe(self, _name: Names) -> str:
        return f"{self.name} {'withdrew' if self.stood_down else 'declined'}: {sentence(self.reason)}"

    def spoken(self, net: Net) -> Iterator[str]:
        if self.stood_down:
            yield from net.to_the_scene(f"send no more patients to {self.name}.")
            if self.region == net.region.id:
                yield f"All hospitals, this is {net.center}. Expect only those already on their way, then stand down."


@command("request-aid", by=DISPATCH, yields=AidRequested)
class RequestAid(IncidentCommand):
    """Ask a neighboring region for beds."""

    offered = Offered(rank=8, if_linked=True)

    region: RegionId
    patients: Count | None = None
    """About how many may be sent."""
    note: OptionalText = None


@command("accept-aid", by=DISPATCH, yields=AidAccepted)
class AcceptAid(IncidentCommand):
    """Agree to a neighbor's request, and alert this region's hospitals. Sent again, it adds sectors."""

    offered = Offered(in_charge=False)

    sectors: Sectors = ()
    """None means every hospital."""


@command("decline-aid", by=DISPATCH, yields=AidDeclined)
class DeclineAid(IncidentCommand):
    """Turn down a neighbor's request, or withdraw. Patients already on their way still arrive."""

    offered = Offered(rank=1, in_charge=False)

    reason: Text


class Heard(Model):
    region: str
    name: str
    linked: bool
    heard_at: datetime | None
    """When the link last carried anything. What is shown of the region is as old as this."""


class NeighbourRow(Heard):
    incidents: tuple[IncidentSummary, ...]
    """Those that are open."""
    hospitals: tuple[Hospital, ...]
    statuses: tuple[HospitalStatus, ...]


class NeighboursView(View):
    items: tuple[NeighbourRow, ...]


@query("neighbours", "GET /neighbours", answer=NeighboursView, alias="neighbors")
class ListNeighbours(Query):
    """Each neighboring region's open incidents and hospitals, with their age."""


class AidRow(Heard):
    state: AidState | None
    """Null for a neighbor that has not been asked."""
    since: datetime | None
    text: str | None


class AidView(BoardView):
    items: tuple[AidRow, ...]


@query("aid", "GET /incidents/{incident}/aid", answer=AidView)
class ShowAid(IncidentQuery):
    """Each neighbor and its answer. In a neighbor's incident, the one row is the region in charge."""

    shown = Shown(rank=10, after=(AidFact,))
