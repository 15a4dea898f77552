"""Neighbouring regions: seeing them, and asking them for beds."""

from datetime import datetime

from cmed_schemas.access import DISPATCH
from cmed_schemas.attention import BoardView
from cmed_schemas.base import Count, LoggedHospital, Model, OptionalText, RegionId, Text, Word
from cmed_schemas.capacity import HospitalStatus
from cmed_schemas.incidents import IncidentSummary, Sectors
from cmed_schemas.messages import (
    Alerting,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Query,
    View,
    command,
    event,
    query,
)
from cmed_schemas.region import Hospital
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
    """The region in charge asked a neighbour for beds."""

    patients: int | None = None
    note: str | None = None

    def told(self, _name: Names) -> str:
        beds = counted(self.patients, "bed") if self.patients else "beds"
        return f"{self.name} was asked for {beds}." + (f" {sentence(self.note)}" if self.note else "")


@event("aid.accepted")
class AidAccepted(AidFact, Alerting):
    """The neighbour agreed, and alerted its hospitals on its own net."""

    sectors: tuple[str, ...] = ()

    def told(self, _name: Names) -> str:
        return f"{self.name} accepted, and alerted {counted(len(self.alerted), 'hospital')}."


@event("aid.declined")
class AidDeclined(AidFact):
    """The neighbour cannot help, or can no longer."""

    reason: str
    stood_down: tuple[LoggedHospital, ...] = ()

    def told(self, _name: Names) -> str:
        return f"{self.name} {'withdrew' if self.stood_down else 'declined'}: {sentence(self.reason)}"


@command("request-aid", by=DISPATCH, yields=AidRequested)
class RequestAid(IncidentCommand):
    """Ask a neighbouring region for beds."""

    region: RegionId
    patients: Count | None = None
    """About how many may be sent."""
    note: OptionalText = None


@command("accept-aid", by=DISPATCH, yields=AidAccepted)
class AcceptAid(IncidentCommand):
    """Agree to a neighbour's request, and alert this region's hospitals. Sent again, it adds sectors."""

    sectors: Sectors = ()
    """None means every hospital."""


@command("decline-aid", by=DISPATCH, yields=AidDeclined)
class DeclineAid(IncidentCommand):
    """Turn down a neighbour's request, or withdraw. Patients already on their way still arrive."""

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


@query("neighbours", "GET /neighbours", answer=NeighboursView)
class ListNeighbours(Query):
    """Each neighbouring region's open incidents and hospitals, with their age."""


class AidRow(Heard):
    state: AidState | None
    """Null for a neighbour that has not been asked."""
    since: datetime | None
    text: str | None


class AidView(BoardView):
    items: tuple[AidRow, ...]


@query("aid", "GET /incidents/{incident}/aid", answer=AidView)
class ShowAid(IncidentQuery):
    """Each neighbour and its answer. In a neighbour's incident, the one row is the region in charge."""
