"""A base hospital's three steps: the activation and poll, the transport plan, and the final review."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import DISPATCH, HOSPITALS, RESPONDERS, SCENE, Role
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Count, HospitalId, Label, LoggedHospital, Model, Numeric, OptionalText, Text
from cmed_schemas.features.capacity import CapacityReported
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
    ForOwnHospital,
    HospitalCommand,
    HospitalFact,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Notifies,
    Offered,
    Routine,
    Scope,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.speaking import Net
from cmed_schemas.triage import Counts, Tally
from cmed_schemas.words import counted, noted


@event("base.activated")
class BaseActivated(IncidentFact):
    """Step 1: a base hospital's nurse took the first call, and now coordinates."""

    changes_rights = True

    base: LoggedHospital
    immediate: int | None = None
    call_back_minutes: float

    def describe(self, name: Names) -> str:
        minutes = counted(self.call_back_minutes, "minute")
        return f"{name(self.base)} is the base hospital. The scene calls back in {minutes}."


@event("base.planned", voided_by=SCENE, notifies=Notifies.HOSPITALS)
class TransportPlanned(IncidentFact):
    """Step 2: how many each polled hospital will get, zero included."""

    counts: dict[LoggedHospital, Counts]
    note: str | None = None
    warnings: tuple[str, ...] = ()
    """What looked wrong and was recorded all the same."""

    def describe(self, name: Names) -> str:
        shares = "; ".join(f"{name(hospital)} {counts.in_words()}" for hospital, counts in self.counts.items())
        return " ".join([f"Transport plan: {shares}.{noted('Note', self.note)}", *self.warnings])

    def spoken(self, net: Net) -> Iterator[str]:
        for hospital, counts in self.counts.items():
            yield from net.to(hospital, f"expect {counts.in_words('no patients')}.")

    def message(self, hospital: str | None, name: Names) -> str:
        return (
            f"Expect {self.counts.get(hospital, Tally()).in_words('no patients')}." if hospital else self.describe(name)
        )


@event("base.relayed", voided_by=HOSPITALS)
class CountRelayed(HospitalFact):
    """A polled hospital has been told its count."""

    counts: Counts

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} knows to expect {self.counts.in_words('nobody')}."


@event("base.reviewed", voided_by=DISPATCH)
class TransportsReviewed(IncidentFact):
    """Step 3: the scene and the nurse went through every patient."""

    nurse: str
    physician: str
    counts: Counts
    reason: str | None = None

    def describe(self, _name: Names) -> str:
        staff = f"Nurse: {self.nurse}. Physician: {self.physician}."
        return f"Final review of {self.counts.in_words('no patients')}. {staff}{noted('Reason', self.reason)}"


@command("activate-base", by=RESPONDERS, yields=BaseActivated)
class ActivateBase(ForOwnHospital, IncidentCommand):
    """Step 1. For this incident, the base hospital's accounts may then do whatever a dispatcher may."""

    offered = Offered(Procedure.BASE_HOSPITAL, once=True, to_hospital=lambda own: own.base)

    hospital: HospitalId
    immediate: Count | None = None
    """The first estimate of red patients."""
    call_back_minutes: Annotated[float, Field(gt=0, le=240), Numeric]
    """Until the scene calls again for the results of the poll."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


@command("decline-patients", by=HOSPITALS, yields=CapacityReported)
class DeclinePatients(HospitalCommand):
    """Say why a hospital can take nobody, such as a scanner that is down. It is a report of zero, and no closure."""

    routine = Routine(roles=frozenset({Role.HOSPITAL}), for_each_hospital=True, during="base")

    reason: Text


@command("plan-transport", by=SCENE, yields=TransportPlanned)
class PlanTransport(IncidentCommand):
    """Step 2. A polled hospital that is left out gets zero. Sent again, it replaces the plan."""

    counts: Annotated[dict[HospitalId, Counts], Field(max_length=2000)]
    note: OptionalText = None
    """Concerns and priorities."""


@command("confirm-count", by=HOSPITALS, yields=CountRelayed)
class ConfirmCount(HospitalCommand):
    """Record that a polled hospital has been told its count."""

    routine = Routine(for_each_hospital=True, during="base")


@command("review-transports", by=DISPATCH, yields=TransportsReviewed)
class ReviewTransports(IncidentCommand):
    """Step 3. Close the incident afterward."""

    nurse: Label
    physician: Label
    reason: OptionalText = None
    """Required while a polled hospital has not been told its count."""


class PollRow(Model):
    hospital: str
    name: str
    phone: str | None
    travel_minutes: float | None
    reported: Tally | None
    note: str | None
    planned: Tally | None
    told_at: datetime | None
    sent: Tally
    room: Tally | None = None
    """What this incident can have of the report, after other incidents' patients and walk-ins."""
    suggested: Tally | None = None
    """What a form for fresh counts opens with."""


class BaseView(ProcedureView):
    items: tuple[PollRow, ...] = ()
    """Nearest first."""
    base: str | None = None
    step: int = 1
    """The one to do now; 4 once all three are done."""
    call_back_at: datetime | None = None
    patients: int | None = None
    immediate: int | None = None
    room: Tally = Tally()
    """The sum of the open hospitals' room."""
    enough: bool = False
    """The hospitals polled so far can take everyone, so no more need be."""
    nurse: str | None = None
    physician: str | None = None


@query("base", "GET /incidents/{incident}/base", answer=BaseView)
class ShowBase(IncidentQuery):
    """The base hospital's poll and its three steps."""

    shown = Shown(rank=3, after=(BaseActivated,))
