"""Patients before they leave: triage teams' counts, tags, treatment, and the dead."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import (
    BlankIsAbsent,
    Label,
    LoggedHospital,
    Model,
    Numeric,
    OptionalLabel,
    OptionalText,
    Point,
    Word,
)
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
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
from cmed_schemas.patients import LoggedPatient, Patient, Sex, ShownPatient
from cmed_schemas.speaking import Net, Priority
from cmed_schemas.triage import Category, Counts, Tally
from cmed_schemas.words import noted, sentence


class Stage(Word):
    TRIAGE = "triage"
    TREATMENT = "treatment"
    LOADING = "loading"


@event("incident.triaged", voided_by=SCENE)
class TeamReported(IncidentFact):
    """A triage team gave its counts. The teams' latest add up to the incident's."""

    team: str
    counts: Counts
    note: str | None = None

    def describe(self, _name: Names) -> str:
        return f"{self.team} has triaged {self.counts.in_words('nobody')}.{noted('Note', self.note)}"


@event("patient.tagged", voided_by=SCENE)
class PatientTagged(IncidentFact):
    """A patient was tagged, re-triaged or moved. The event holds the patient as they now stand."""

    radio_priority = Priority.CHANGE

    patient: LoggedPatient
    stage: Stage
    priority: int | None = None
    was: Category | None = None
    """The category before a re-triage."""
    trip: str | None = None
    """Set, with `unit` and `hospital`, when a patient who has already left is re-triaged."""
    unit: str | None = None
    hospital: LoggedHospital | None = None

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, _name: Names) -> str:
        change = f"was {self.was} and is now" if self.was else "is"
        where = f"on {self.unit}" if self.unit else f"in {self.stage}"
        return f"Tag {self.patient.tag} {change} {self.patient.category}, {where}."

    def spoken(self, net: Net) -> Iterator[str]:
        if self.hospital and self.was:
            who = f"a patient on {self.unit}" if self.unit else "a patient who walked in"
            yield from net.to(self.hospital, f"a change: {who} was {self.was} and is now {self.patient.category}.")

    @classmethod
    def spoken_when_voided(cls, hospital: str, unit: str | None, net: Net) -> Iterator[str]:
        return net.to(hospital, f"disregard the change of category{f' on {unit}' if unit else ''}.")

    @classmethod
    def spoken_when_restored(cls, _hospital: str, unit: str | None, _net: Net) -> Iterator[str]:
        yield f"All hospitals, the change to {unit or 'that category'} stands after all."


@event("death.recorded", voided_by=SCENE)
class DeathRecorded(IncidentFact):
    """Remains were noted where they lie, for the medical examiner."""

    number: int
    place: str
    position: Point | None = None
    sex: Sex = Sex.UNKNOWN
    tag: str | None = None
    agency: str | None = None
    private: dict[str, str]
    """For the description and the condition, if given: a reference into the private stream."""

    def describe(self, _name: Names) -> str:
        return f"Death {self.number}, at {sentence(self.place)}"


@command("report-triage", by=SCENE, yields=TeamReported)
class ReportTriage(IncidentCommand):
    """Give one team's counts so far. They replace its last."""

    offered = Offered(Procedure.SCENE, rank=3)

    team: Label
    counts: Counts
    note: OptionalText = None


@command("tag-patient", by=SCENE, yields=PatientTagged)
class TagPatient(IncidentCommand, Patient):
    """Tag a patient or, with a tag that is known, re-triage or move them. A departure with the tag takes them on."""

    offered = Offered(Procedure.SCENE, rank=4)

    tag: Label
    stage: Stage | None = None
    priority: Annotated[int, Field(ge=1, le=999), Numeric] | None = None
    """The order within the category."""


@command("record-death", by=SCENE, yields=DeathRecorded)
class RecordDeath(IncidentCommand):
    """Note remains where they lie. Do not move them."""

    offered = Offered(Procedure.SCENE, rank=5)

    place: Label
    """Distance and direction from something that will still be there."""
    position: Point | None = None
    sex: Annotated[Sex | None, BlankIsAbsent] = None
    """Leave it out unless it is obvious."""
    tag: OptionalLabel = None
    description: OptionalText = None
    """Only what can be seen."""
    condition: OptionalText = None
    agency: OptionalLabel = None


class TeamRow(Model):
    team: str
    counts: Tally
    note: str | None
    at: datetime


class TriageView(ProcedureView):
    items: tuple[TeamRow, ...]
    total: Tally


@query("triage", "GET /incidents/{incident}/triage", answer=TriageView)
class ShowTriage(IncidentQuery):
    """Each triage team's counts, and their sum."""

    shown = Shown(rank=14, after=(TeamReported,))


class TaggedRow(Model):
    patient: ShownPatient
    stage: Stage
    priority: int | None
    categories: tuple[Category, ...]
    """Each that they have had, in order."""
    tagged_at: datetime
    trip: str | None
    unit: str | None
    hospital: str | None
    left_at: datetime | None
    hospital_name: str | None = None
    entry: str | None = None
    """The last event that tagged them, for `void-entry`."""


class TaggedView(ProcedureView):
    items: tuple[TaggedRow, ...]
    """Those still at the scene first, the most urgent on top."""
    on_scene: Tally


@query("tagged", "GET /incidents/{incident}/tagged", answer=TaggedView)
class ListTagged(IncidentQuery):
    """Tagged patients, from triage through treatment to their trips."""

    shows_private = True
    shown = Shown(rank=15, after=(PatientTagged,))


class DeathRow(Model):
    number: int
    entry: str
    place: str
    position: Point | None
    sex: Sex
    tag: str | None
    description: str | None
    condition: str | None
    at: datetime
    by: str
    agency: str | None
    same_as: int | None = None
    """The number of an earlier death with this tag. The two count as one."""


class DeathsView(ProcedureView):
    items: tuple[DeathRow, ...]
    dead: int = 0


@query("deaths", "GET /incidents/{incident}/deaths", answer=DeathsView)
class ListDeaths(IncidentQuery):
    """The dead, and where they lie. Descriptions are shown as names are."""

    shows_private = True
    shown = Shown(rank=16, after=(DeathRecorded,))
