"""Counts of inpatient beds by category, once or over weeks."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.access import DISPATCH, HOSPITALS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import CommaList, Count, LoggedHospital, Model, Numeric, OptionalText, Slug
from cmed_schemas.features.incidents.declaring import Sectors
from cmed_schemas.features.region.procedures import BedCategory, Procedure
from cmed_schemas.messages import (
    Alerting,
    HospitalCommand,
    HospitalFact,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Notifies,
    Offered,
    Routine,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.reading import FaultAt
from cmed_schemas.speaking import Net, Priority
from cmed_schemas.words import counted, listed, noted

BedCounts = Annotated[dict[Slug, Count], Field(max_length=50)]


def beds_in_words(beds: dict[str, int]) -> str:
    return ", ".join(f"{number} {category}" for category, number in beds.items() if number) or "none"


@event("beds.requested", notifies=Notifies.HOSPITALS)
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

    def describe(self, _name: Names) -> str:
        return (
            f"Bed poll {self.round} asks {counted(len(self.hospitals), 'hospital')} for {listed(self.categories)} beds."
        )

    def spoken(self, net: Net) -> Iterator[str]:
        if net.has_the_scene:
            names = {each.id: each.name for each in net.region.bed_categories}
            yield f"All hospitals, this is {net.center} with a bed count."
            wanted = listed(names.get(each, each) for each in self.categories)
            yield f"Count your staffed, free beds in these categories only: {wanted}."
            yield f"Report within {counted(max(1, self.within_minutes), 'minute')}."
            if self.every_hours and self.until:
                yield f"You will be asked every {counted(self.every_hours, 'hour')}, until further notice."
            if self.alerted:
                yield "Answer when you hear your name."
                yield from net.roll(self.alerted)


@event("beds.reported", voided_by=HOSPITALS)
class BedsReported(HospitalFact):
    """A hospital gave its staffed, free beds."""

    round: int
    beds: dict[str, int]
    note: str | None = None
    last: bool = False
    """It completed the round."""

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} has free beds: {beds_in_words(self.beds)}.{noted('Note', self.note)}"

    def spoken(self, net: Net) -> Iterator[str]:
        if self.last and net.has_the_scene:
            yield "All hospitals, every bed count is in. Stand by."


@event("beds.reminded", notifies=Notifies.HOSPITALS)
class BedsReminded(HospitalFact):
    """A hospital whose bed count is late was reminded."""

    radio_priority = Priority.ROUTINE

    round: int

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} was reminded to give its bed count."

    def spoken(self, net: Net) -> Iterator[str]:
        yield from net.to(self.hospital, "your bed count is due. Please report it now.")


@event("beds.forwarded", voided_by=DISPATCH)
class BedsForwarded(IncidentFact):
    """A round's totals went to the federal coordinator."""

    round: int
    totals: dict[str, int]
    missing: tuple[LoggedHospital, ...] = ()

    def describe(self, name: Names) -> str:
        gap = noted("Without", listed(map(name, self.missing)))
        return f"The totals of bed poll {self.round} were passed on: {beds_in_words(self.totals)}.{gap}"


@event("beds.stopped")
class BedPollsStopped(IncidentFact):
    """No more rounds will be called."""

    def describe(self, _name: Names) -> str:
        return "The bed polls were stopped."

    def spoken(self, net: Net) -> Iterator[str]:
        if net.has_the_scene:
            yield "All hospitals, no more bed counts are needed."


@command("request-beds", by=DISPATCH, yields=BedsRequested)
class RequestBeds(IncidentCommand):
    """Poll for beds, once or again and again. An NDMS incident and a stable evacuation begin with one anyway."""

    offered = Offered(Procedure.BEDS, rank=1)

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

    routine = Routine(for_each_hospital=True, during="beds")

    beds: BedCounts
    note: OptionalText = None


@command("forward-bed-totals", by=DISPATCH, yields=BedsForwarded)
class ForwardBedTotals(IncidentCommand):
    """Record that the round's totals have gone to the federal coordinator. Subscribed contacts get them."""

    totals: BedCounts | None = None
    """Those that were read out. It is refused if they have changed since."""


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

    shown = Shown(rank=6, after=(BedsRequested,))

    round: Annotated[int, Field(ge=1, le=100_000)] | None = None
    """The default is the latest."""
