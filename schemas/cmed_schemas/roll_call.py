"""The roll call: who has answered the alert."""

from datetime import datetime

from cmed_schemas.access import HOSPITALS
from cmed_schemas.attention import BoardView
from cmed_schemas.base import HospitalId, LoggedHospital, Model, Word
from cmed_schemas.messages import (
    ForOwnHospital,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Scope,
    command,
    event,
    query,
)


class HospitalFact(IncidentFact):
    hospital: LoggedHospital

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


class HospitalCommand(ForOwnHospital, IncidentCommand):
    hospital: HospitalId

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)


class CallState(Word):
    CALLED = "called"
    RECALLED = "recalled"
    PHONE = "phone"
    ACKNOWLEDGED = "acknowledged"


@event("hospital.ack", voided_by=HOSPITALS)
class AlertAcknowledged(HospitalFact):
    """A hospital answered the alert."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} acknowledged the alert."


@event("hospital.recalled")
class HospitalRecalled(HospitalFact):
    """A silent hospital was called again by itself."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} was called a second time."


@event("hospital.silent")
class PhoneCallNeeded(HospitalFact):
    """A hospital answered neither call, so someone must telephone it."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} is still silent and must be telephoned."


@command("acknowledge-alert", by=HOSPITALS, yields=AlertAcknowledged)
class AcknowledgeAlert(HospitalCommand):
    """Answer the roll. A second answer gets the event that stands."""


class RollCallRow(Model):
    hospital: str
    name: str
    state: CallState
    phone: str | None
    participant: bool = False
    """It has no emergency department."""
    alerted_at: datetime
    acknowledged_at: datetime | None
    acknowledged_by: str | None
    escalates_at: datetime | None
    """When silence leads to the next step."""


class RollCallView(BoardView):
    items: tuple[RollCallRow, ...]


@query("roll-call", "GET /incidents/{incident}/roll-call", answer=RollCallView)
class ShowRollCall(IncidentQuery):
    """Each alerted hospital, alphabetical by name."""

    alike = True
