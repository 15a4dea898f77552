"""Emptying a hospital or a nursing home."""

from collections.abc import Iterator
from typing import Self

from pydantic import Field, model_validator

from cmed_schemas.access import RESPONDERS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import HospitalId, LoggedHospital, Model, OptionalLabel, Word
from cmed_schemas.features.bed_polls import BedCounts, beds_in_words
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
    ForOwnHospital,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Scope,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.reading import FaultAt
from cmed_schemas.speaking import Net


class Haste(Word):
    URGENT = "urgent"
    """Patients go through emergency departments, as casualties do."""
    STABLE = "stable"
    """Patients are admitted to beds of their category."""


@event("evacuation.started")
class EvacuationStarted(IncidentFact):
    """A facility is being emptied, or its needs changed."""

    facility: str
    origin: LoggedHospital | None
    """The facility's id, if it is on the net."""
    urgency: Haste
    needs: dict[str, int]

    def describe(self, _name: Names) -> str:
        needs = f" Beds needed: {beds_in_words(self.needs)}." if self.needs else ""
        return f"{self.urgency.title()} evacuation of {self.facility}.{needs}"

    def spoken(self, _net: Net) -> Iterator[str]:
        way = (
            "to your emergency department" if self.urgency is Haste.URGENT else "as stable transfers, through admitting"
        )
        yield f"All hospitals, {self.facility} is being evacuated. Send nobody there. Its patients will come {way}."


@command("start-evacuation", by=RESPONDERS, yields=EvacuationStarted)
class StartEvacuation(ForOwnHospital, IncidentCommand):
    """Say which facility is being emptied, and how fast. It is then no destination. Sent again, it replaces."""

    offered = Offered(Procedure.EVACUATION)

    hospital: HospitalId | None = None
    facility: OptionalLabel = None
    """The name of one that is not on the net, such as a nursing home."""
    urgency: Haste
    needs: BedCounts = Field(default_factory=dict)
    """Patients by bed category."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    @model_validator(mode="after")
    def _enough_is_known(self) -> Self:
        if not (self.hospital or self.facility):
            raise ValueError("Give the hospital, or the facility's name")
        if self.urgency is Haste.STABLE and not any(self.needs.values()):
            raise FaultAt(("needs",), "is required for a stable evacuation: how many need each category of bed")
        return self


class Placement(Model):
    hospital: str
    name: str
    patients: int


class NeedRow(Model):
    category: str
    name: str
    needed: int
    sent: int
    placements: tuple[Placement, ...]
    """Where the rest fit, nearest first."""
    unplaced: int


class EvacuationView(ProcedureView):
    items: tuple[NeedRow, ...] = ()
    facility: str | None = None
    origin: str | None = None
    urgency: Haste | None = None


@query("evacuation", "GET /incidents/{incident}/evacuation", answer=EvacuationView)
class ShowEvacuation(IncidentQuery):
    """The facility's patients, matched to the beds that were reported."""

    shown = Shown(rank=5, after=(EvacuationStarted,))
