"""Trips, walk-ins, and whether the counts agree."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, StringConstraints, model_validator

from cmed_schemas.access import HOSPITALS, RESPONDERS, SCENE
from cmed_schemas.attention import BoardView
from cmed_schemas.base import (
    ErasableLabel,
    ErasableText,
    HospitalId,
    Label,
    LoggedHospital,
    Model,
    OptionalLabel,
    OptionalText,
    Reference,
    Word,
)
from cmed_schemas.messages import IncidentCommand, IncidentQuery, Names, command, event, query
from cmed_schemas.patients import MOST_IN_A_LOAD, Load, LoggedPatient, Patient, ShownPatient
from cmed_schemas.roll_call import HospitalCommand, HospitalFact
from cmed_schemas.triage import Capability, Counts, Tally
from cmed_schemas.words import noted

NewTripId = Annotated[str, StringConstraints(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.:-]{0,99}$")]


class TripFact(HospitalFact):
    trip: str
    unit: str
    counts: Counts


@event("unit.departed", voided_by=SCENE)
class UnitDeparted(TripFact):
    """A vehicle left the scene or, in a transfer, a hospital."""

    patients: tuple[LoggedPatient, ...]
    travel_minutes: float | None = None
    reason: str | None = None
    warnings: tuple[str, ...] = ()
    """What looked wrong and was recorded all the same."""
    scene: str | None = None
    origin: LoggedHospital | None = None
    """The hospital that a transfer leaves."""
    records_aboard: bool = False
    before_net: bool = False
    """It left before the incident was declared."""
    by_air: bool = False
    known: tuple[str, ...] = ()
    """In a transfer, the patients who already had a record at the hospital that they leave."""

    @property
    def addressees(self) -> tuple[str, ...]:
        return (self.hospital, self.origin) if self.origin else (self.hospital,)

    def told(self, name: Names) -> str:
        start = name(self.origin) if self.origin else self.scene
        left = (
            f"{self.unit} left {f'{start} ' if start else ''}for {name(self.hospital)} with {self.counts.in_words()}."
        )
        return " ".join([left + noted("Reason", self.reason), *self.warnings])


@event("unit.redirected", voided_by=SCENE)
class UnitRedirected(TripFact):
    """A vehicle was sent to another hospital. Both are told."""

    previous: LoggedHospital
    travel_minutes: float | None = None
    reason: str | None = None

    def told(self, name: Names) -> str:
        way = f"from {name(self.previous)} to {name(self.hospital)}"
        return f"{self.unit} was redirected {way}.{noted('Reason', self.reason)}"


@event("trip.corrected", voided_by=SCENE)
class TripCorrected(TripFact):
    """A departure's unit or load had been entered wrongly."""

    patients: tuple[LoggedPatient, ...]
    reason: str | None = None
    warnings: tuple[str, ...] = ()

    def told(self, name: Names) -> str:
        now = f"Corrected: {self.unit} to {name(self.hospital)} carries {self.counts.in_words()}."
        return " ".join([now + noted("Reason", self.reason), *self.warnings])


@event("inbound.acknowledged", voided_by=HOSPITALS)
class InboundAcknowledged(TripFact):
    """A hospital knows that a vehicle is coming, or that it no longer is."""

    diverted: bool = False
    """The vehicle was redirected away from this hospital, or its departure was voided."""
    needs: tuple[Capability, ...] | None = None
    """What its patients were known to need."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} knows that {self.unit} is {'no longer ' if self.diverted else ''}coming."


@event("unit.arrived", voided_by=HOSPITALS)
class UnitArrived(TripFact):
    """A vehicle reached a hospital."""

    previous: LoggedHospital | None = None
    """Where it was expected, if that was elsewhere."""

    def told(self, name: Names) -> str:
        instead = f", not at {name(self.previous)}" if self.previous else ""
        return f"{self.unit} arrived at {name(self.hospital)} with {self.counts.in_words()}{instead}."


@event("walkins.reported", voided_by=HOSPITALS)
class WalkInsReported(HospitalFact):
    """Patients came to a hospital by their own means."""

    counts: Counts
    patient: LoggedPatient | None = None
    """One who was entered singly. `counts` is zero if an earlier count already held them."""

    def told(self, name: Names) -> str:
        if self.patient:
            how = "as a walk-in" if self.counts.total else "among the walk-ins already counted"
            return f"{name(self.hospital)} registered {self.patient.alias}, {self.patient.category}, {how}."
        return f"{name(self.hospital)} received walk-ins: {self.counts.in_words()}."


@event("totals.reported", voided_by=HOSPITALS)
class TotalsReported(HospitalFact):
    """A hospital gave its own count of everyone that it received."""

    counts: Counts

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} counts {self.counts.in_words('nobody')} in all."


@command("record-departure", by=SCENE, yields=UnitDeparted)
class RecordDeparture(IncidentCommand):
    """Record that a vehicle has left. Any vehicle is a unit: an ambulance, a car, a bus, a helicopter."""

    unit: Label
    hospital: HospitalId
    patients: Load
    reason: OptionalText = None
    """Required when the hospital is closed."""
    trip: NewTripId | None = None
    """Lets an offline client choose the id that it will refer to."""
    scene: OptionalLabel = None
    """Where it left from, if the incident has several."""
    records_aboard: bool = False
    """Each patient's medical records go with them, as an evacuation requires."""
    by_air: bool = False
    """It is a helicopter. One that checked in at staging is known to be."""


class TransferredPatient(Patient):
    id: Reference | None = None
    """The record of one who is at this hospital. A tag finds it too."""


@command("record-transfer", by=HOSPITALS, yields=UnitDeparted)
class RecordTransfer(HospitalCommand):
    """Record that patients have left `hospital` for another. Their load, and by tag or id their records, move too."""

    to: HospitalId
    unit: Label
    patients: Annotated[tuple[TransferredPatient, ...], Field(min_length=1, max_length=MOST_IN_A_LOAD)]
    records_aboard: bool = False
    reason: OptionalText = None
    """Required when the other hospital is closed."""


class Brief(Model):
    """An ambulance's short report. Like a name, it never enters the log or goes on the net."""

    mechanism: OptionalText = None
    vitals: OptionalText = None
    """Only what is critically wrong."""
    treatment: OptionalText = None


@event("unit.reported", voided_by=SCENE)
class UnitReported(TripFact):
    """An ambulance gave its hospital a brief report."""

    private: dict[str, str]
    """For each part that was given, a reference into the private stream."""

    def told(self, name: Names) -> str:
        return f"{self.unit} gave its report to {name(self.hospital)}."


@command("report-en-route", by=RESPONDERS, yields=UnitReported)
class ReportEnRoute(IncidentCommand, Brief):
    """Give the receiving hospital the mechanism, the critical vital signs and the treatment begun."""

    trip: Reference

    @model_validator(mode="after")
    def _something_is_given(self) -> Self:
        if not (self.mechanism or self.vitals or self.treatment):
            raise ValueError("Give the mechanism, the vitals or the treatment")
        return self


@command("redirect-unit", by=SCENE, yields=UnitRedirected)
class RedirectUnit(IncidentCommand):
    """Send a vehicle that is en route to another hospital."""

    trip: Reference
    hospital: HospitalId
    reason: OptionalText = None
    """Required when the hospital is closed."""


class CorrectedPatient(Patient):
    id: Reference | None = None
    """One already on the trip, who keeps the name and complaint unless new ones are given."""
    name: ErasableLabel = None
    """An empty text erases it, as it does the complaint."""
    complaint: ErasableText = None


@command("correct-trip", by=SCENE, yields=TripCorrected)
class CorrectTrip(IncidentCommand):
    """Put right the unit or the load of a departure. The log keeps the first entry too."""

    trip: Reference
    unit: OptionalLabel = None
    patients: Annotated[tuple[CorrectedPatient, ...], Field(min_length=1, max_length=MOST_IN_A_LOAD)] | None = None
    """The whole load as it should be."""
    reason: OptionalText = None

    @model_validator(mode="after")
    def _something_is_given(self) -> Self:
        if self.unit is None and self.patients is None:
            raise ValueError("Give the unit or the patients as they should be")
        return self


@command("acknowledge-inbound", by=HOSPITALS, yields=InboundAcknowledged)
class AcknowledgeInbound(HospitalCommand):
    """Say that the hospital knows that a vehicle is coming, or that it was redirected away."""

    trip: Reference


@command("record-arrival", by=HOSPITALS, yields=UnitArrived)
class RecordArrival(HospitalCommand):
    """Record that a vehicle has arrived. It is never refused; at another hospital, it moves the trip there."""

    trip: Reference


@command("report-walk-ins", by=HOSPITALS, yields=WalkInsReported)
class ReportWalkIns(HospitalCommand):
    """Add patients who came on no recorded trip."""

    counts: Counts


@command("report-totals", by=HOSPITALS, yields=TotalsReported)
class ReportTotals(HospitalCommand):
    """Give the hospital's own count of all received, with walk-ins, and with or without those transferred out."""

    counts: Counts


class TripState(Word):
    EN_ROUTE = "en-route"
    ARRIVED = "arrived"


class Diversion(Model):
    """A hospital that a vehicle is no longer going to."""

    hospital: str
    acknowledged: bool


class TripRow(Model):
    id: str
    entry: str
    """The departure's event, for `void-entry`."""
    unit: str
    hospital: str
    state: TripState
    acknowledged: bool
    patients: tuple[ShownPatient, ...]
    counts: Tally
    """Less anyone who, since a merge, is counted by another entry."""
    departed_at: datetime
    expected_at: datetime | None
    arrived_at: datetime | None
    diverted_from: tuple[Diversion, ...]
    warnings: tuple[str, ...]
    late: bool
    scene: str | None = None
    origin: str | None = None
    records_aboard: bool = False
    before_net: bool = False
    by_air: bool = False
    brief: Brief | None = None
    changed_from: Tally | None = None
    """What the hospital acknowledged, if the load has changed since. It must acknowledge again."""
    offers: tuple[str, ...] = ()
    """The commands that this account may send about it."""


class Withdrawal(Model):
    """A departure that was voided, while its hospital may still expect it."""

    trip: str
    unit: str
    hospital: str
    at: datetime


class TripsView(BoardView):
    items: tuple[TripRow, ...]
    withdrawn: tuple[Withdrawal, ...] = ()
    """Each stays until `acknowledge-inbound` is sent for it."""


@query("trips", "GET /incidents/{incident}/trips", answer=TripsView)
class ListTrips(IncidentQuery):
    """Every trip, in the order recorded."""

    shows_private = True

    hospital: HospitalId | None = None
    """Only those to this hospital, or redirected away from it."""
    state: TripState | None = None


class ReconciliationRow(Model):
    hospital: str
    name: str
    sent: Tally
    """By the scene's log."""
    en_route: Tally
    walk_ins: Tally
    transferred_out: Tally
    received: Tally
    """By Net Control's log: arrivals and walk-ins, less those transferred out."""
    reported: Tally | None
    """By the hospital's own count."""
    balanced: bool
    gaps: tuple[str, ...]
    """What does not agree, in words."""


class ReconciliationView(BoardView):
    items: tuple[ReconciliationRow, ...]
    balanced: bool
    sent: Tally
    """From the scene. Transfers are not included."""
    received: Tally
    """Everyone who has reached a hospital, once each, also while they are being transferred."""
    on_scene: Tally | None
    """Triaged or tagged, and not yet sent. No figure is below zero."""
    dead: int = 0
    """Deaths recorded at the scene. Two entries with one tag count once."""


@query("reconciliation", "GET /incidents/{incident}/reconciliation", answer=ReconciliationView)
class ShowReconciliation(IncidentQuery):
    """The scene's, Net Control's and each hospital's counts side by side."""

    alike = True
