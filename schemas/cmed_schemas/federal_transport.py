"""Patients who must be moved to other parts of the country, by the National Disaster Medical System."""

from datetime import datetime

from cmed_schemas.access import DISPATCH, HOSPITALS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model, OptionalText
from cmed_schemas.bed_polls import BedCounts, beds_in_words
from cmed_schemas.messages import IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.practice import BedCategory
from cmed_schemas.roll_call import HospitalCommand, HospitalFact
from cmed_schemas.words import noted


@event("federal.requested", voided_by=HOSPITALS)
class FederalTransportRequested(HospitalFact):
    """A hospital said how many of its patients need federal transport out of the area."""

    patients: dict[str, int]
    note: str | None = None

    def told(self, name: Names) -> str:
        needs = f"{name(self.hospital)} has patients who need federal transport: {beds_in_words(self.patients)}."
        return needs + noted("Note", self.note)


@event("federal.forwarded", voided_by=DISPATCH)
class FederalTransportForwarded(IncidentFact):
    """The federal coordinator was given the number of patients who need transport."""

    totals: dict[str, int]

    def told(self, _name: Names) -> str:
        return f"The number who need federal transport was passed on: {beds_in_words(self.totals)}."


@command("request-federal-transport", by=HOSPITALS, yields=FederalTransportRequested)
class RequestFederalTransport(HospitalCommand):
    """Say how many patients now need federal transport out of the area. It replaces the hospital's last figures."""

    patients: BedCounts
    """By the category of bed that each needs. With none, the request is withdrawn."""
    note: OptionalText = None


@command("forward-federal-transport", by=DISPATCH, yields=FederalTransportForwarded)
class ForwardFederalTransport(IncidentCommand):
    """Record that the totals have gone to the federal coordinator. A contact that hears it gets them."""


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
