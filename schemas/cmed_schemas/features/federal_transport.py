"""Patients who must be moved to other parts of the country, by the National Disaster Medical System."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import DISPATCH, HOSPITALS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model, OptionalText
from cmed_schemas.features.bed_polls import BedCounts, beds_in_words
from cmed_schemas.features.region.procedures import BedCategory, Procedure
from cmed_schemas.messages import (
    HospitalCommand,
    HospitalFact,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Routine,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.speaking import Net
from cmed_schemas.words import counted, noted


@event("federal.requested", voided_by=HOSPITALS)
class FederalTransportRequested(HospitalFact):
    """A hospital said how many of its patients need federal transport out of the area."""

    patients: dict[str, int]
    note: str | None = None

    def describe(self, name: Names) -> str:
        needs = f"{name(self.hospital)} has patients who need federal transport: {beds_in_words(self.patients)}."
        return needs + noted("Note", self.note)


@event("federal.forwarded", voided_by=DISPATCH)
class FederalTransportForwarded(IncidentFact):
    """The federal coordinator was given the number of patients who need transport."""

    totals: dict[str, int]

    def describe(self, _name: Names) -> str:
        return f"The number who need federal transport was passed on: {beds_in_words(self.totals)}."

    def spoken(self, net: Net) -> Iterator[str]:
        patients, coordinator = counted(sum(self.totals.values()), "patient"), net.region.wording.federal_coordinator
        yield f"All hospitals, {coordinator} has been asked for federal transport for {patients}. Report any change."


@command("request-federal-transport", by=HOSPITALS, yields=FederalTransportRequested)
class RequestFederalTransport(HospitalCommand):
    """Say how many patients now need federal transport out of the area. It replaces the hospital's last figures."""

    offered = Offered(Procedure.BEDS, rank=2)
    routine = Routine(for_each_hospital=True)

    patients: BedCounts
    """By the category of bed that each needs. With none, the request is withdrawn."""
    note: OptionalText = None


@command("forward-federal-transport", by=DISPATCH, yields=FederalTransportForwarded)
class ForwardFederalTransport(IncidentCommand):
    """Record that the totals have gone to the federal coordinator. Subscribed contacts get them."""

    totals: BedCounts | None = None
    """Those that were read out. It is refused if they have changed since."""


class FederalTransportRow(Model):
    hospital: str
    name: str
    patients: dict[str, int]
    note: str | None
    reported_at: datetime


class FederalTransportView(ProcedureView):
    items: tuple[FederalTransportRow, ...]
    categories: tuple[BedCategory, ...]
    totals: dict[str, int]
    forwarded_at: datetime | None
    """When these totals were passed on. It is null again once they have changed."""


@query("federal-transport", "GET /incidents/{incident}/federal-transport", answer=FederalTransportView)
class ShowFederalTransport(IncidentQuery):
    """Each hospital's patients who need federal transport out of the area, and their totals."""

    shown = Shown(rank=19, after=(FederalTransportRequested,))
