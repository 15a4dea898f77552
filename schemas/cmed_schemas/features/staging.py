"""Staging, and accounting for every crew."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Count, Label, Model, OptionalLabel, OptionalText, Word
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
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
from cmed_schemas.words import counted, noted, sentence


class UnitClass(Word):
    ALS = "als"
    BLS = "bls"
    BUS = "bus"
    HELICOPTER = "helicopter"
    RESCUE = "rescue"
    OTHER = "other"

    @property
    def is_ambulance(self) -> bool:
        return self in {UnitClass.ALS, UnitClass.BLS}


class UnitState(Word):
    WAITING = "waiting"
    ASSIGNED = "assigned"
    LOADING = "loading"
    TRANSPORTING = "transporting"
    RELEASED = "released"


class UnitFact(IncidentFact):
    unit: str


@event("staging.entered", voided_by=SCENE)
class UnitCheckedIn(UnitFact):
    """A unit came into staging, for the first time or again."""

    unit_class: UnitClass
    agency: str | None = None
    crew: int | None = None
    sent_by: str | None = None
    """Null for a unit that nobody asked for."""

    def describe(self, _name: Names) -> str:
        return f"{self.unit} is in staging." + " Nobody asked for it." * (self.sent_by is None)


@event("staging.assigned", voided_by=SCENE)
class UnitAssigned(UnitFact):
    """A unit left staging for a job at the scene."""

    assignment: str

    def describe(self, _name: Names) -> str:
        return noted(f"{self.unit} is assigned", self.assignment).strip()


@event("staging.called", voided_by=SCENE)
class UnitCalledUp(UnitFact):
    """A unit was called up to the loading area."""

    def describe(self, _name: Names) -> str:
        return f"{self.unit} was called up to loading."


@event("staging.released", voided_by=SCENE)
class UnitReleased(UnitFact):
    """A unit went back to its own service."""

    def describe(self, _name: Names) -> str:
        return f"{self.unit} was released."


@event("accountability.called")
class AccountabilityCalled(IncidentFact):
    """Every unit at the scene was asked to count its crew."""

    check: int
    units: tuple[str, ...]

    def describe(self, _name: Names) -> str:
        return f"Accountability check {self.check}, of {counted(len(self.units), 'unit')}."

    def spoken(self, net: Net) -> Iterator[str]:
        if net.has_the_scene:
            yield "All units at the scene, an accountability check. Give your crew's count when you hear your name."
            yield from map(sentence, self.units)


@event("accountability.answered", voided_by=SCENE)
class AccountabilityAnswered(UnitFact):
    """A unit gave its count, or something was done about one that has not."""

    check: int
    crew: int | None
    action: str | None = None

    def describe(self, _name: Names) -> str:
        answer = "has not answered" if self.crew is None else f"counts {self.crew}"
        return f"{self.unit} {answer}.{noted('Action', self.action)}"


@command("check-in-unit", by=SCENE, yields=UnitCheckedIn)
class CheckInUnit(IncidentCommand):
    """Log a unit into staging. For one that has been here, its name is enough."""

    offered = Offered(Procedure.SCENE, rank=2)

    unit: Label
    unit_class: UnitClass | None = None
    """The default is that of its task force, or else BLS."""
    agency: OptionalLabel = None
    crew: Count | None = None
    sent_by: OptionalLabel = None
    """Who dispatched it. Without that it is flagged, unless it came with a task force."""


@command("assign-unit", by=SCENE, yields=UnitAssigned)
class AssignUnit(IncidentCommand):
    """Give a unit a job at the scene."""

    unit: Label
    assignment: Label


@command("call-up-unit", by=SCENE, yields=UnitCalledUp)
class CallUpUnit(IncidentCommand):
    """Call a unit up to the loading area."""

    unit: OptionalLabel = None
    """The default is the ambulance that has waited longest."""
    unit_class: UnitClass | None = None


@command("release-unit", by=SCENE, yields=UnitReleased)
class ReleaseUnit(IncidentCommand):
    """Release a unit from the incident."""

    unit: Label


@command("call-accountability", by=SCENE, yields=AccountabilityCalled)
class CallAccountability(IncidentCommand):
    """Ask every unit at the scene to count its crew."""

    routine = Routine(roles=SCENE, during="staging")


@command("answer-accountability", by=SCENE, yields=AccountabilityAnswered)
class AnswerAccountability(IncidentCommand):
    """Record a unit's count in the latest check, or what was done about its silence."""

    unit: Label
    crew: Count | None = None
    """The default, with no action, is its whole crew."""
    action: OptionalText = None


class UnitRow(Model):
    unit: str
    unit_class: UnitClass
    agency: str | None
    crew: int | None
    sent_by: str | None
    state: UnitState
    assignments: tuple[str, ...]
    in_at: datetime
    out_at: datetime | None
    moved_to: str | None = None
    """The place of another incident, where it has been since. It counts as released here."""


class StagingView(ProcedureView):
    items: tuple[UnitRow, ...]
    """In the order that they last came in."""
    expected: tuple[str, ...]
    """Vehicles that were ordered and have not checked in."""
    classes: dict[str, UnitClass]
    """The likely class of each that is expected."""
    ambulances: int


@query("staging", "GET /incidents/{incident}/staging", answer=StagingView)
class ShowStaging(IncidentQuery):
    """Every unit that has come to the scene."""

    shown = Shown(rank=12, after=(UnitCheckedIn,))


class CrewCount(Model):
    unit: str
    expected: int | None
    counted: int | None
    at: datetime | None
    action: str | None
    accounted_for: bool


class CheckRow(Model):
    check: int
    at: datetime
    units: tuple[CrewCount, ...]


class AccountabilityView(ProcedureView):
    items: tuple[CheckRow, ...]


@query("accountability", "GET /incidents/{incident}/accountability", answer=AccountabilityView)
class ShowAccountability(IncidentQuery):
    """Each check, newest first, with who has not answered."""

    shown = Shown(rank=13, after=(AccountabilityCalled,))
