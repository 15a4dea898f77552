"""The roll call: who has answered the alert."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import DISPATCH, HOSPITALS, SCENE
from cmed_schemas.attention import BoardView
from cmed_schemas.base import (
    Count,
    HospitalId,
    Hospitals,
    LoggedHospital,
    Model,
    OptionalText,
    Word,
)
from cmed_schemas.messages import (
    Alerting,
    HospitalCommand,
    HospitalFact,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Notifies,
    Offered,
    command,
    event,
    query,
)
from cmed_schemas.speaking import Net, Priority
from cmed_schemas.words import counted, noted


class CallState(Word):
    CALLED = "called"
    RECALLED = "recalled"
    PHONE = "phone"
    ACKNOWLEDGED = "acknowledged"


@event("hospital.ack", voided_by=HOSPITALS)
class AlertAcknowledged(HospitalFact):
    """A hospital answered the alert."""

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} acknowledged the alert."


@event("hospital.recalled")
class HospitalRecalled(HospitalFact):
    """A silent hospital was called again by itself."""

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} was called a second time."

    def spoken(self, net: Net) -> Iterator[str]:
        yield from net.to(self.hospital, f"this is {net.center}, second call. Please answer.")


@event("hospital.silent")
class PhoneCallNeeded(HospitalFact):
    """A hospital answered neither call, so someone must telephone it."""

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} is still silent and must be telephoned."


@event("counts.requested", notifies=Notifies.HOSPITALS)
class CountsRequested(IncidentFact):
    """Hospitals were asked for fresh counts."""

    hospitals: tuple[LoggedHospital, ...]

    def describe(self, _name: Names) -> str:
        return f"Fresh counts were asked of {counted(len(self.hospitals), 'hospital')}."

    def spoken(self, net: Net) -> Iterator[str]:
        if called := list(net.roll(self.hospitals)):
            minutes = counted(max(1, net.region.timers.fresh_counts_within / 60), "minute")
            yield f"Fresh counts, please, within {minutes}, and at once whenever they change."
            yield from called


@event("counts.reminded", notifies=Notifies.HOSPITALS)
class CountsReminded(HospitalFact):
    """A hospital whose counts are late was reminded."""

    radio_priority = Priority.ROUTINE

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital)} was reminded to give its counts."

    def spoken(self, net: Net) -> Iterator[str]:
        yield from net.to(self.hospital, f"your counts are due. How many {net.colors} can you take?")


@event("standby.requested", notifies=Notifies.HOSPITALS)
class StandbyRequested(HospitalFact, Alerting):
    """One more member of the net, such as a burn center, was asked to stand by."""

    patients: int | None = None
    note: str | None = None

    def describe(self, name: Names) -> str:
        about = f" for about {counted(self.patients, 'patient')}" if self.patients else ""
        return f"{name(self.hospital)} was asked to stand by{about}.{noted('Note', self.note)}"

    def spoken(self, net: Net) -> Iterator[str]:
        about = f" for about {counted(self.patients, 'patient')}" if self.patients else ""
        place = net.place
        yield from net.to(self.hospital, f"this is {net.center}. Stand by{about} from {place}, and please answer.")


@command("acknowledge-alert", by=HOSPITALS, yields=AlertAcknowledged)
class AcknowledgeAlert(HospitalCommand):
    """Answer the roll. A second answer gets the event that stands."""


@command("request-counts", by=DISPATCH, yields=CountsRequested)
class RequestCounts(IncidentCommand):
    """Ask for fresh counts. Those that are late are chased."""

    offered = Offered(rank=2, in_charge=None)

    hospitals: Hospitals = ()
    """None means every alerted hospital."""


@command("request-standby", by=SCENE, yields=StandbyRequested)
class RequestStandby(IncidentCommand):
    """Add a hospital or a participant to the roll, such as the burn center."""

    offered = Offered(rank=3)

    hospital: HospitalId
    patients: Count | None = None
    note: OptionalText = None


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
