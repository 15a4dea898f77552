"""One record for each person, from tag to disposition."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import Field, model_validator

from cmed_schemas.access import HOSPITALS, RESPONDERS
from cmed_schemas.ages import Aged
from cmed_schemas.base import (
    BlankIsAbsent,
    ErasableLabel,
    ErasableText,
    HospitalId,
    LoggedHospital,
    Model,
    OptionalText,
    Reference,
    Word,
)
from cmed_schemas.messages import (
    Afterthought,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Scope,
    View,
    command,
    event,
    query,
)
from cmed_schemas.patients import Sex, ShownPatient
from cmed_schemas.triage import Category


class Certainty(Word):
    """How well it is known who somebody is."""

    UNKNOWN = "unknown"
    PRESUMED = "presumed"
    CONFIRMED = "confirmed"


class Disposition(Word):
    """`transferred` is for a place outside the net. Within it, record a transfer."""

    EMERGENCY = "emergency"
    SURGERY = "surgery"
    INTENSIVE_CARE = "intensive-care"
    ADMITTED = "admitted"
    DISCHARGED = "discharged"
    TRANSFERRED = "transferred"
    LEFT = "left"
    DIED = "died"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"ed": "emergency", "icu": "intensive-care", "home": "discharged", "deceased": "died"}


class Whereabouts(Word):
    SCENE = "scene"
    EN_ROUTE = "en-route"
    ARRIVED = "arrived"


class PatientFact(IncidentFact):
    patient: str
    alias: str
    hospital: LoggedHospital | None = None
    """Where they were, or the hospital that made the entry."""
    private: dict[str, str] = Field(default_factory=dict)
    """For each text that was given, a reference into the private stream."""
    erased: tuple[str, ...] = ()
    """The texts that were emptied."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


@event("patient.identified", voided_by=RESPONDERS)
class PatientIdentified(PatientFact, Afterthought):
    """A patient was named or described, or their name was confirmed or withdrawn."""

    identity: Certainty | None = None
    """Null when they were only described."""
    records: tuple[str, ...] = ()
    """The records whose earlier names this replaces."""
    age: float | None = None
    age_text: str | None = None
    sex: Sex | None = None

    def describe(self, _name: Names) -> str:
        return f"The identity of {self.alias} is {self.identity}." if self.identity else f"{self.alias} was described."


@event("outcome.recorded", voided_by=HOSPITALS)
class OutcomeRecorded(PatientFact, Afterthought):
    """A hospital gave a patient's diagnosis or disposition."""

    disposition: Disposition | None = None

    def describe(self, _name: Names) -> str:
        return f"{self.alias}: {self.disposition.replace('-', ' ') if self.disposition else 'the record was added to'}."


@event("patient.merged", voided_by=HOSPITALS)
class PatientsMerged(PatientFact):
    """Two records are one person, who is now counted once."""

    duplicate: str
    duplicate_alias: str

    def describe(self, _name: Names) -> str:
        return f"{self.duplicate_alias} is the same person as {self.alias}."


@event("patient.split")
class PatientSplit(PatientFact):
    """A record that had been merged into another is a person of its own again."""

    def describe(self, _name: Names) -> str:
        return f"{self.alias} is a separate person again."


class PatientCommand(IncidentCommand):
    patient: Reference
    """A record's id, or its alias."""


@command("identify-patient", by=RESPONDERS, yields=PatientIdentified)
class IdentifyPatient(Aged, PatientCommand):
    """Name or describe a patient, or confirm or withdraw their name. Earlier names stay in the record's history."""

    name: ErasableLabel = None
    """An empty text withdraws it."""
    identity: Annotated[Certainty | None, BlankIsAbsent] = None
    """A name is presumed unless this says otherwise. `unknown` withdraws it."""
    basis: OptionalText = None
    """How it is known, such as a driving license or a relative."""
    description: ErasableText = None
    """What a relative would recognize: build, hair, clothes, marks. An empty text erases it."""
    sex: Annotated[Sex | None, BlankIsAbsent] = None
    reason: OptionalText = None
    """Required to replace a confirmed name that this account cannot see. It is kept as a name is."""

    @model_validator(mode="after")
    def _it_says_one_thing(self) -> Self:
        if not (self.identity or self.sex or self.has_age) and self.name is None and self.description is None:
            raise ValueError("Give a name, an identity, a description, an age or a sex")
        if self.name and self.identity is Certainty.UNKNOWN:
            raise ValueError("Leave out the name when the identity is unknown")
        return self


@command("record-outcome", by=HOSPITALS, yields=OutcomeRecorded)
class RecordOutcome(PatientCommand):
    """Give a patient's diagnosis or disposition. What is left out stays as it was, and an empty text erases it."""

    diagnosis: ErasableText = None
    disposition: Annotated[Disposition | None, BlankIsAbsent] = None
    notes: ErasableText = None

    @model_validator(mode="after")
    def _something_is_given(self) -> Self:
        if not self.disposition and self.diagnosis is None and self.notes is None:
            raise ValueError("Give the diagnosis, the disposition or notes")
        return self


@command("merge-patients", by=HOSPITALS, yields=PatientsMerged)
class MergePatients(PatientCommand):
    """Say that two records are one person. `patient` keeps its alias, and either alias still finds them."""

    duplicate: Reference
    reason: OptionalText = None
    """Required when both identities are confirmed. It is kept as a name is."""


@command("split-patient", by=HOSPITALS, yields=PatientSplit)
class SplitPatient(PatientCommand):
    """Take a merged record out again, with what was entered on it. It counts as it did before."""


class Passage(Model):
    """A trip or a walk-in, as it concerns one person."""

    trip: str | None
    """Null for a walk-in, as are `unit` and `departed_at`."""
    unit: str | None
    scene: str | None
    origin: str | None
    """The hospital that a transfer left."""
    hospital: str
    category: Category
    departed_at: datetime | None
    arrived_at: datetime | None
    counted: bool
    """False when, since a merge, another entry counts them."""


class Namesake(Model):
    """Another record."""

    id: str
    alias: str


class PatientRow(ShownPatient):
    """One person. The name, complaint, description and diagnosis are null for a reader who may not see them."""

    alias: str
    identity: Certainty
    description: str | None
    whereabouts: Whereabouts
    hospital: str | None
    """Where they are, or are going."""
    tagged_at: datetime | None
    arrived_at: datetime | None
    """At that hospital."""
    trips: tuple[Passage, ...]
    """Trips, walk-ins and transfers, in order."""
    diagnosis: str | None
    """A hospital that sent them on sees its own, and not that of the next."""
    disposition: Disposition | None
    merged: tuple[Namesake, ...]
    """The records that were merged into this one."""
    same_tag: tuple[Namesake, ...]
    """Others who have this tag, and may be this person."""
    counted_twice: bool
    """The entries put them in two places at once. Correct a trip, record a transfer, or split the record."""
    offers: tuple[str, ...] = ()
    """The commands that this account may send about them."""


class PatientsView(View):
    items: tuple[PatientRow, ...]
    unregistered: int
    """Walk-ins who are in a count and have no record."""
    purged_at: datetime | None


@query("patients", "GET /incidents/{incident}/patients", answer=PatientsView)
class ListPatients(IncidentQuery):
    """One row for each person, in the order that they were first recorded."""

    shows_private = True

    hospital: HospitalId | None = None
    """Only those who are at this hospital, are on their way to it, or have been there."""


class NameGiven(Model):
    name: str | None
    identity: Certainty
    basis: str | None
    at: datetime
    by: str
    stands: bool


class RecordLine(Model):
    entry: str
    """The event, for `void-entry`."""
    at: datetime
    by: str
    text: str
    private: str | None
    """The diagnosis, description, notes or reason that came with it."""


class PatientRecord(View):
    patient: PatientRow
    notes: str | None
    names: tuple[NameGiven, ...]
    """Every name that they have been given, oldest first."""
    history: tuple[RecordLine, ...]


@query("patient", "GET /incidents/{incident}/patients/{patient}", answer=PatientRecord)
class ShowPatient(IncidentQuery):
    """One person's record, with its history."""

    shows_private = True

    patient: Reference
    """A record's id, or its alias."""
