"""Hospitals' mass decontamination units: notifying, surveying, activating and standing down."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.access import DISPATCH, HOSPITALS
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import (
    HospitalId,
    Hospitals,
    LoggedHospital,
    Model,
    Numeric,
    OptionalLabel,
    OptionalText,
    Text,
    Word,
)
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.features.roll_call import CallState
from cmed_schemas.messages import (
    Alerting,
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
from cmed_schemas.words import counted, listed, noted, sentence


class MduStep(Word):
    """What a hospital acknowledges."""

    NOTIFICATION = "notification"
    ACTIVATION = "activation"
    DEACTIVATION = "deactivation"


class Ordered(Model):
    agency: OptionalLabel = None
    """The agency that gave the order."""
    ordered_by: OptionalLabel = None

    @property
    def order_in_words(self) -> str:
        return noted("Ordered by", ", ".join(filter(None, [self.ordered_by, self.agency])))


class MduOrder(IncidentFact, Ordered):
    hospitals: tuple[LoggedHospital, ...]


@event("mdu.notified", notifies=Notifies.HOSPITALS)
class MduNotified(MduOrder, Alerting):
    """The hospitals with decontamination units were put on notice or, in an emergency, all activated."""

    emergency: bool = False
    cad_number: str | None = None
    poll_number: str | None = None

    def describe(self, _name: Names) -> str:
        what = "Emergency activation of" if self.emergency else "Notice to"
        return f"{what} {counted(len(self.hospitals), 'decontamination unit')}.{self.order_in_words}"

    def spoken(self, net: Net) -> Iterator[str]:
        wording, place = net.region.wording, sentence(net.place)
        minutes = counted(max(1, net.region.timers.mdu_poll_after / 60), "minute")
        if self.emergency:
            yield f"Attention hospitals, this is {net.center} with an emergency {wording.mdu} activation."
            yield f"Hazardous materials at {place} Every hospital is to deploy and activate now."
        else:
            yield f"Attention hospitals, this is {net.center} with a notice for your {wording.mdu}."
            yield f"Possible hazardous materials at {place}"
        yield f"In {minutes} you will be asked when you can be active."
        yield f"Roll call follows. Answer with {wording.mdu_answer}."
        yield from net.roll(self.hospitals)


@event("mdu.acknowledged", voided_by=HOSPITALS)
class MduAcknowledged(HospitalFact):
    """A hospital heard the last order about its unit."""

    step: MduStep

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} acknowledged its decontamination unit's {self.step}."


@event("mdu.escalated")
class MduEscalated(HospitalFact):
    """A hospital has not acknowledged, and is called again or must be telephoned."""

    step: MduStep
    state: CallState

    def describe(self, name: Names) -> str:
        then = "must be telephoned" if self.state is CallState.PHONE else "was called again"
        return f"{name(self.hospital)} has not acknowledged its unit's {self.step}, and {then}."

    def spoken(self, net: Net) -> Iterator[str]:
        if self.state is CallState.RECALLED:
            yield from net.to(
                self.hospital, f"second call. Please acknowledge your {net.region.wording.mdu} {self.step}."
            )


@event("mdu.polled", notifies=Notifies.HOSPITALS)
class MduPolled(IncidentFact):
    """The hospitals were asked when they can activate."""

    hospitals: tuple[LoggedHospital, ...]
    """Those that have not said yet."""

    def describe(self, _name: Names) -> str:
        return f"{counted(len(self.hospitals), 'hospital')} asked when they can activate."

    def spoken(self, net: Net) -> Iterator[str]:
        yield f"When you hear your name, say when your {net.region.wording.mdu} can be active, or say negative."
        yield from net.roll(self.hospitals)


@event("mdu.reported", voided_by=HOSPITALS)
class MduReported(HospitalFact):
    """A hospital said when its unit can be active, or that it cannot."""

    minutes: float | None
    """Null is NEG."""
    note: str | None = None
    last: bool = False
    """It completed the survey."""

    def describe(self, name: Names) -> str:
        answer = (
            "cannot activate its unit" if self.minutes is None else f"can activate in {counted(self.minutes, 'minute')}"
        )
        return f"{name(self.hospital)} {answer}.{noted('Note', self.note)}"

    def spoken(self, net: Net) -> Iterator[str]:
        if self.last and not any(each.emergency for each in net.all(MduNotified)):
            yield "All hospitals, the survey is complete. Stand by."
            yield "Those that are chosen will be told when to activate."


@event("mdu.briefed", voided_by=DISPATCH)
class MduBriefed(IncidentFact):
    """The commander was told each hospital's time."""

    reason: str | None = None

    def describe(self, _name: Names) -> str:
        return f"The commander was told when each unit can be active.{noted('Reason', self.reason)}"


@event("mdu.activated", voided_by=DISPATCH, notifies=Notifies.HOSPITALS)
class MduActivated(MduOrder):
    """Chosen hospitals were told to activate their units."""

    reason: str | None = None

    def describe(self, name: Names) -> str:
        return (
            f"Told to activate: {listed(map(name, self.hospitals))}.{self.order_in_words}{noted('Reason', self.reason)}"
        )

    def spoken(self, net: Net) -> Iterator[str]:
        yield f"These hospitals are to activate their {net.region.wording.mdu} now."
        yield "Acknowledge when you hear your name."
        yield from net.roll(self.hospitals)


@event("mdu.supported", voided_by=DISPATCH)
class MduSupported(IncidentFact):
    """The fire service confirmed that it is going to support these units."""

    hospitals: tuple[LoggedHospital, ...]

    def describe(self, name: Names) -> str:
        return f"Fire support is confirmed for {listed(map(name, self.hospitals))}."


@event("mdu.deactivated", voided_by=DISPATCH, notifies=Notifies.HOSPITALS)
class MduDeactivated(MduOrder):
    """Hospitals were told to stand their units down."""

    def describe(self, name: Names) -> str:
        return f"Told to deactivate: {listed(map(name, self.hospitals))}.{self.order_in_words}"

    def spoken(self, net: Net) -> Iterator[str]:
        yield f"These hospitals are to deactivate their {net.region.wording.mdu}. Acknowledge when you hear your name."
        yield from net.roll(self.hospitals)


@event("mdu.noted", voided_by=HOSPITALS)
class MduProblemNoted(IncidentFact):
    """A problem with a unit's deployment, for the duty supervisor."""

    hospital: LoggedHospital | None = None
    problem: str
    resolution: str | None = None

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, name: Names) -> str:
        where = f"Problem at {name(self.hospital)}" if self.hospital else "Problem"
        return (noted(where, self.problem) + noted("Resolution", self.resolution)).strip()


@command("notify-mdu", by=DISPATCH, yields=MduNotified)
class NotifyMdu(IncidentCommand, Ordered):
    """Put the hospitals' decontamination units on notice. Sent again as an emergency, it activates them all."""

    offered = Offered(Procedure.MDU, once=True)

    emergency: bool = False
    """All deploy and activate at once. Their times are still collected."""
    cad_number: OptionalLabel = None
    poll_number: OptionalLabel = None


@command("acknowledge-mdu", by=HOSPITALS, yields=MduAcknowledged)
class AcknowledgeMdu(HospitalCommand):
    """Acknowledge the last order about the hospital's unit."""

    routine = Routine(for_each_hospital=True, during="mdu")


@command("report-mdu", by=HOSPITALS, yields=MduReported)
class ReportMdu(HospitalCommand):
    """Say in how many minutes the unit can be active, or that it cannot."""

    routine = Routine(for_each_hospital=True, during="mdu")

    minutes: Annotated[float, Field(ge=0, le=1440), Numeric] | None = None
    unable: bool = False
    note: OptionalText = None

    @model_validator(mode="after")
    def _one_answer(self) -> Self:
        if self.unable == (self.minutes is not None):
            raise ValueError("Give either the minutes, or unable")
        return self


@command("brief-commander", by=DISPATCH, yields=MduBriefed)
class BriefCommander(IncidentCommand):
    """Record that the commander has been told each hospital's time."""

    reason: OptionalText = None
    """Required while a hospital has given none."""


@command("activate-mdu", by=DISPATCH, yields=MduActivated)
class ActivateMdu(IncidentCommand, Ordered):
    """Tell the hospitals that the commander chose to activate. More can be added later."""

    hospitals: Annotated[Hospitals, Field(min_length=1)]
    reason: OptionalText = None
    """Required before the commander has been briefed, or for a hospital that said that it cannot."""


@command("confirm-fire-support", by=DISPATCH, yields=MduSupported)
class ConfirmFireSupport(IncidentCommand):
    """Record that the fire service is going to support the activated units."""

    hospitals: Hospitals = ()
    """None means every one that is activated and has no support yet."""


@command("deactivate-mdu", by=DISPATCH, yields=MduDeactivated)
class DeactivateMdu(IncidentCommand, Ordered):
    """Tell hospitals to stand their units down."""

    hospitals: Hospitals = ()
    """None means the whole group."""


@command("note-mdu-problem", by=HOSPITALS, yields=MduProblemNoted)
class NoteMduProblem(ForOwnHospital, IncidentCommand):
    """Note a problem with a unit's deployment, and what was done."""

    hospital: HospitalId | None = None
    problem: Text
    resolution: OptionalText = None

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


class MduActivation(Model):
    """Columns III to V of an activation that has ended, and been followed by another."""

    activated_at: datetime
    acknowledged_at: datetime | None
    deactivated_at: datetime | None


class MduRow(Model):
    """One line of the form."""

    hospital: str
    name: str
    phone: str | None
    notified_at: datetime | None
    """Column I: when it acknowledged the notice."""
    ready_at: datetime | None
    """Column II: when it can be active."""
    unable: bool
    """Column II: NEG."""
    activated_at: datetime | None
    """Column III."""
    acknowledged_at: datetime | None
    """Column IV."""
    deactivated_at: datetime | None
    """Column V: when it acknowledged standing down."""
    supported_at: datetime | None
    earlier: tuple[MduActivation, ...] = ()
    active: bool
    awaiting: MduStep | None
    """The order that it has yet to acknowledge."""
    state: CallState


class MduHeading(Ordered):
    at: datetime


class MduProblem(Model):
    at: datetime
    text: str


class MduView(ProcedureView):
    items: tuple[MduRow, ...] = ()
    emergency: bool = False
    cad_number: str | None = None
    poll_number: str | None = None
    began: MduHeading | None = None
    ended: MduHeading | None = None
    poll_at: datetime | None = None
    briefed_at: datetime | None = None
    problems: tuple[MduProblem, ...] = ()


@query("mdu", "GET /incidents/{incident}/mdu", answer=MduView)
class ShowMdu(IncidentQuery):
    """The decontamination units' form, as a live grid."""

    shown = Shown(rank=4, after=(MduNotified,))
