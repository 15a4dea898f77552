"""The center's checklist, and the messages that tell people."""

from datetime import datetime

from cmed_schemas.access import DISPATCH, SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model, OptionalText, Slug, Word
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
from cmed_schemas.words import noted


class DutyFact(IncidentFact):
    duty: str
    name: str
    note: str | None = None


@event("duty.raised")
class DutyRaised(DutyFact):
    """A line of the checklist was asked for, or its occasion came."""

    wants_answer = is_personal = True

    contact: str | None = None

    def describe(self, _name: Names) -> str:
        return f"To do: {self.name}.{noted('Note', self.note)}"

    @property
    def summons(self) -> tuple[str, ...]:
        return (self.contact,) if self.contact else ()


@event("duty.done", voided_by=DISPATCH)
class DutyDone(DutyFact):
    """A line of the checklist was ticked by hand."""

    needed: bool = True

    def describe(self, _name: Names) -> str:
        return f"{'Done' if self.needed else 'Not needed'}: {self.name}.{noted('Note', self.note)}"


@command("request-support", by=SCENE, yields=DutyRaised)
class RequestSupport(IncidentCommand):
    """Ask the center for one of its duties, such as council staff or a stress team."""

    offered = Offered(rank=7, if_region=lambda region: region.duties)

    duty: Slug
    note: OptionalText = None


@command("record-duty", by=DISPATCH, yields=DutyDone)
class RecordDuty(IncidentCommand):
    """Tick a line of the checklist."""

    duty: Slug
    needed: bool = True
    """False strikes it out instead."""
    note: OptionalText = None


class DutyState(Word):
    IDLE = "idle"
    DUE = "due"
    DONE = "done"
    NOT_NEEDED = "not-needed"


class DutyRow(Model):
    duty: str
    name: str
    state: DutyState
    at: datetime | None
    by: str | None
    phone: str | None


class DutiesView(ProcedureView):
    items: tuple[DutyRow, ...]


@query("duties", "GET /incidents/{incident}/duties", answer=DutiesView)
class ListDuties(IncidentQuery):
    """The center's checklist, which fills itself in as things are done."""

    shown = Shown(rank=20, if_region=lambda region: region.duties)
