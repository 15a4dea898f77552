"""Counts of inpatient beds by category, once or over weeks."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.access import DISPATCH, HOSPITALS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import CommaList, Count, LoggedHospital, Model, Numeric, OptionalText, Slug
from cmed_schemas.incidents import Sectors
from cmed_schemas.messages import Alerting, IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.practice import BedCategory
from cmed_schemas.reading import FaultAt
from cmed_schemas.roll_call import HospitalCommand, HospitalFact
from cmed_schemas.words import counted, listed, noted

BedCounts = Annotated[dict[Slug, Count], Field(max_length=50)]


def beds_in_words(beds: dict[str, int]) -> str:
    return ", ".join(f"{number} {category}" for category, number in beds.items() if number) or "none"


@event("beds.requested")
class BedsRequested(Alerting):
    """A round of a bed poll began."""

    round: int
    hospitals: tuple[LoggedHospital, ...]
    categories: tuple[str, ...]
    within_minutes: float
    every_hours: float | None = None
    began_at: datetime
    """When the first round of this series did."""
    until: datetime | None = None

    def told(self, _name: Names) -> str:
        return (
            f"Bed poll {self.round} asks {counted(len(self.hospitals), 'hospital')} for {listed(self.categories)} beds."
        )


@event("beds.reported", voided_by=HOSPITALS)
class BedsReported(HospitalFact):
    """A hospital gave its staffed, free beds."""

    round: int
    beds: dict[str, int]
    note: str | None = None
    last: bool = False
    """It completed the round."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} has free beds: {beds_in_words(self.beds)}.{noted('Note', self.note)}"


@event("beds.reminded")
class BedsReminded(HospitalFact):
    """A hospital whose bed count is late was reminded."""

    round: int

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} was reminded to give its bed count."


@event("beds.forwarded", voided_by=DISPATCH)
class BedsForwarded(IncidentFact):
    """A round's totals went to the federal coordinator."""

    round: int
    totals: dict[str, int]
    missing: tuple[LoggedHospital, ...] = ()

    def told(self, name: Names) -> str:
        gap = noted("Without", listed(map(name, self.missing)))
        return f"The totals of bed poll {self.round} were passed on: {beds_in_words(self.totals)}.{gap}"


@event("beds.stopped")
class BedPollsStopped(IncidentFact):
    """No more rounds will be called."""

    def told(self, _name: Names) -> str:
        return "The bed polls were stopped."


@command("request-beds", by=DISPATCH, yields=BedsRequested)
class RequestBeds(IncidentCommand):
    """Poll for beds, once or again and again. An NDMS incident and a stable evacuation begin with one anyway."""

    categories: Annotated[tuple[Slug, ...], CommaList, Field(max_length=50)] = ()
    """None means the federal ones."""
    sectors: Sectors = ()
    """None means the alerted hospitals, and the participants that have beds."""
    within_minutes: Annotated[float, Field(gt=0, le=1440), Numeric] | None = None
    every_hours: Annotated[float, Field(ge=1, le=168), Numeric] | None = None
    """8 is each shift, and 24 each day, by the region's clock."""
    for_days: Annotated[float, Field(gt=0, le=90), Numeric] | None = None

    @model_validator(mode="after")
    def _a_series_has_an_end(self) -> Self:
        if (self.every_hours is None) != (self.for_days is None):
            raise FaultAt(("for_days" if self.every_hours else "every_hours",), "is required for a poll that repeats")
        return self


@command("report-beds", by=HOSPITALS, yields=BedsReported)
class ReportBeds(HospitalCommand):
    """Give the staffed, free beds in each category that was asked for. One that is left out is zero."""

    beds: BedCounts
    note: OptionalText = None


@command("forward-bed-totals", by=DISPATCH, yields=BedsForwarded)
class ForwardBedTotals(IncidentCommand):
    """Record that the round's totals have gone to the federal coordinator. A contact that hears it gets them."""


@command("stop-bed-polls", by=DISPATCH, yields=BedPollsStopped)
class StopBedPolls(IncidentCommand):
    """Call no more rounds, and send no more reminders."""


class BedRow(Model):
    hospital: str
    name: str
    phone: str | None
    beds: dict[str, int] | None
    """Null until it has answered this round."""
    reported_at: datetime | None
    note: str | None
    reminders: int
    suggested: dict[str, int] = Field(default_factory=dict)
    """What a form for fresh counts opens with: the last report in any incident, less everyone admitted since."""


class BedsView(ProcedureView):
    items: tuple[BedRow, ...] = ()
    round: int = 0
    rounds: int = 0
    categories: tuple[BedCategory, ...] = ()
    totals: dict[str, int] = Field(default_factory=dict)
    complete: bool = False
    due_at: datetime | None = None
    forwarded_at: datetime | None = None
    next_at: datetime | None = None
    until: datetime | None = None


@query("beds", "GET /incidents/{incident}/beds", answer=BedsView)
class ShowBeds(IncidentQuery):
    """One round of the bed poll, with its totals."""

    round: Annotated[int, Field(ge=1, le=100_000)] | None = None
    """The default is the latest."""
