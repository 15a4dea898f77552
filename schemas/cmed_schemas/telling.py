"""The centre's checklist, and the messages that tell people."""

from datetime import datetime

from cmed_schemas.access import DISPATCH, SCENE, Account, Role
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Model, OptionalText, Slug, Word
from cmed_schemas.messages import IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.problems import Forbidden
from cmed_schemas.words import counted, noted


class DutyFact(IncidentFact):
    duty: str
    name: str
    note: str | None = None


@event("duty.raised")
class DutyRaised(DutyFact):
    """A line of the checklist was asked for, or its occasion came."""

    contact: str | None = None

    def told(self, _name: Names) -> str:
        return f"To do: {self.name}.{noted('Note', self.note)}"


@event("duty.done", voided_by=DISPATCH)
class DutyDone(DutyFact):
    """A line of the checklist was ticked by hand."""

    needed: bool = True

    def told(self, _name: Names) -> str:
        return f"{'Done' if self.needed else 'Not needed'}: {self.name}.{noted('Note', self.note)}"


@command("request-support", by=SCENE, yields=DutyRaised)
class RequestSupport(IncidentCommand):
    """Ask the centre for one of its duties, such as council staff or a stress team."""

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
    """The centre's checklist, which fills itself in as things are done."""


class Attempt(Model):
    notice: str
    channel: int
    """Its place among the contact's channels, from 0."""
    kind: str
    error: str | None = None


@event("notices.attempted")
class NoticesAttempted(IncidentFact):
    """Some messages were sent, or could not be."""

    attempts: tuple[Attempt, ...]

    def told(self, _name: Names) -> str:
        failed = sum(bool(each.error) for each in self.attempts)
        return f"{counted(len(self.attempts) - failed, 'message')} sent" + (f", {failed} failed." if failed else ".")


@event("notices.acknowledged", voided_by=DISPATCH)
class NoticesAcknowledged(IncidentFact):
    """A contact has everything that was sent to it so far."""

    contact: str
    name: str

    def told(self, _name: Names) -> str:
        return f"{self.name} has been told, and acknowledged."


@command("acknowledge-notices", by=DISPATCH | {Role.OBSERVER}, yields=NoticesAcknowledged)
class AcknowledgeNotices(IncidentCommand):
    """Say that a contact has been told: from the link in its message, or by the dispatcher after a telephone call."""

    contact: Slug

    def authorise(self, account: Account) -> None:
        super().authorise(account)
        if account.role is Role.OBSERVER and account.contact != self.contact:
            raise Forbidden("Use the link in the contact's own message, or ask the dispatcher.")


class Delivery(Word):
    WAITING = "waiting"
    SENT = "sent"
    FAILED = "failed"
    BY_HAND = "by-hand"
    ACKNOWLEDGED = "acknowledged"


class NoticeRow(Model):
    contact: str
    name: str
    hospital: str | None
    phone: str | None
    about: str
    """The type of the event."""
    state: Delivery
    channel: str | None
    """The kind of the last one tried."""
    error: str | None
    at: datetime


class NoticesView(ProcedureView):
    items: tuple[NoticeRow, ...]


@query("notices", "GET /incidents/{incident}/notices", answer=NoticesView)
class ListNotices(IncidentQuery):
    """For each contact, its oldest message that still needs something, or else its latest."""
