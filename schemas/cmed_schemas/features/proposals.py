"""Agreeing on a destination before a unit leaves."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import DISPATCH, SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import HospitalId, Label, LoggedHospital, Model, OptionalText, Reference
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.patients import MOST_IN_A_LOAD, Casualty
from cmed_schemas.speaking import Net
from cmed_schemas.triage import Counts, Tally
from cmed_schemas.words import noted, sentence


@event("destination.proposed", voided_by=SCENE)
class DestinationProposed(IncidentFact):
    """The scene has a unit ready, and named a hospital or asked for one."""

    proposal: str
    unit: str
    patients: tuple[Casualty, ...]
    counts: Counts
    proposed: LoggedHospital | None

    def describe(self, name: Names) -> str:
        wish = f"is proposed for {name(self.proposed)}" if self.proposed else "needs a destination"
        return f"{self.unit}, with {self.counts.in_words()}, {wish}."


@event("destination.answered", voided_by=DISPATCH)
class ProposalAnswered(IncidentFact):
    """Net Control concurred, or named another hospital."""

    proposal: str
    unit: str
    destination: LoggedHospital
    concurred: bool
    reason: str | None = None

    def describe(self, name: Names) -> str:
        verb = "concurs with" if self.concurred else "names"
        return f"Net Control {verb} {name(self.destination)} for {self.unit}.{noted('Reason', self.reason)}"

    def spoken(self, net: Net) -> Iterator[str]:
        verb, why = "concur," if self.concurred else "send", f" {sentence(self.reason)}" if self.reason else ""
        yield from net.to_the_scene(f"{verb} {self.unit} to {sentence(net.name(self.destination))}{why}")


@command("propose-destination", by=SCENE, yields=DestinationProposed)
class ProposeDestination(IncidentCommand):
    """Name a hospital for a unit that is ready, or ask for one. The unit's departure ends the proposal."""

    offered = Offered(Procedure.NET_CONTROL, rank=3)

    unit: Label
    patients: Annotated[tuple[Casualty, ...], Field(min_length=1, max_length=MOST_IN_A_LOAD)]
    hospital: HospitalId | None = None
    """Required while the scene chooses destinations."""


@command("answer-proposal", by=DISPATCH, yields=ProposalAnswered)
class AnswerProposal(IncidentCommand):
    """Concur with a proposed destination, or name another."""

    proposal: Reference
    hospital: HospitalId | None = None
    """Leave it out to concur."""
    reason: OptionalText = None
    """Required with another hospital. It is read on the air."""


class ProposalRow(Model):
    id: str
    unit: str
    patients: tuple[Casualty, ...]
    counts: Tally
    proposed: str | None
    destination: str | None
    """Null until Net Control has answered."""
    concurred: bool
    reason: str | None
    at: datetime


class ProposalsView(ProcedureView):
    items: tuple[ProposalRow, ...]


@query("proposals", "GET /incidents/{incident}/proposals", answer=ProposalsView)
class ListProposals(IncidentQuery):
    """Proposed destinations of units that have not left yet."""

    shown = Shown(rank=2, after=(DestinationProposed,))
