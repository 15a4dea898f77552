"""Net Control: who has the net, who chooses destinations, what it asks of the hospitals, and the closing steps."""

from datetime import datetime

from cmed_schemas.access import DISPATCH, SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import (
    Count,
    HospitalId,
    Hospitals,
    LoggedHospital,
    Model,
    OptionalLabel,
    OptionalText,
    Reference,
    Word,
)
from cmed_schemas.messages import Alerting, IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.practice import ClosingStep
from cmed_schemas.roll_call import HospitalFact
from cmed_schemas.trips import TripFact
from cmed_schemas.words import counted, noted


class Desk(Word):
    DISPATCH = "dispatch"
    NET_CONTROL = "net-control"

    @property
    def in_words(self) -> str:
        return "dispatch" if self is Desk.DISPATCH else "Net Control"


class Decider(Word):
    SCENE = "scene"
    NET_CONTROL = "net-control"


@event("net.offered")
class NetOffered(IncidentFact):
    """The desk that has the net asked the other to take it."""

    to: Desk
    withdrawn: bool = False
    """The desk took its offer back, and keeps the net."""

    def told(self, _name: Names) -> str:
        if self.withdrawn:
            return f"The offer was withdrawn, and the net stays with {self.to.in_words}."
        return f"The net was offered to {self.to.in_words}."


@event("net.taken")
class NetTaken(IncidentFact):
    """The other desk accepted the net."""

    desk: Desk
    operator: str | None = None

    def told(self, _name: Names) -> str:
        return f"The net is now with {self.desk.in_words}.{noted('Operator', self.operator)}"


@event("net.delegated")
class DeciderSet(IncidentFact):
    """Who chooses destinations changed."""

    decider: Decider

    def told(self, _name: Names) -> str:
        return f"{'The scene' if self.decider is Decider.SCENE else 'Net Control'} now chooses destinations."


@event("inbound.relayed")
class InboundRelayed(TripFact):
    """A hospital that had not heard of a vehicle was told again."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} was told again that {self.unit} is coming."


@event("counts.requested")
class CountsRequested(IncidentFact):
    """Hospitals were asked for fresh counts."""

    hospitals: tuple[LoggedHospital, ...]

    def told(self, _name: Names) -> str:
        return f"Fresh counts were asked of {counted(len(self.hospitals), 'hospital')}."


@event("counts.reminded")
class CountsReminded(HospitalFact):
    """A hospital whose counts are late was reminded."""

    def told(self, name: Names) -> str:
        return f"{name(self.hospital)} was reminded to give its counts."


@event("standby.requested")
class StandbyRequested(HospitalFact, Alerting):
    """One more member of the net, such as a burn centre, was asked to stand by."""

    patients: int | None = None
    note: str | None = None

    def told(self, name: Names) -> str:
        about = f" for about {counted(self.patients, 'patient')}" if self.patients else ""
        return f"{name(self.hospital)} was asked to stand by{about}.{noted('Note', self.note)}"


@event("closing.advanced", voided_by=SCENE)
class ClosingAdvanced(IncidentFact):
    """One of the steps towards closing was taken."""

    step: ClosingStep
    reason: str | None = None

    def told(self, _name: Names) -> str:
        return f"{self.step.in_words}.{noted('Reason', self.reason)}"


@command("hand-over-net", by=DISPATCH, yields=NetOffered)
class HandOverNet(IncidentCommand):
    """Offer the net to the other desk: from dispatch to Net Control, or back. Naming one's own withdraws it."""

    to: Desk


@command("take-net", by=DISPATCH, yields=NetTaken)
class TakeNet(IncidentCommand):
    """Accept the net that was offered."""

    operator: OptionalLabel = None


@command("set-decider", by=SCENE, yields=DeciderSet)
class SetDecider(IncidentCommand):
    """Say who chooses destinations. It is the scene until it passes that to Net Control."""

    decider: Decider


@command("relay-inbound", by=DISPATCH, yields=InboundRelayed)
class RelayInbound(IncidentCommand):
    """Tell a hospital again of a vehicle that it has not acknowledged."""

    trip: Reference


@command("request-counts", by=DISPATCH, yields=CountsRequested)
class RequestCounts(IncidentCommand):
    """Ask for fresh counts. Those that are late are chased."""

    hospitals: Hospitals = ()
    """None means every alerted hospital."""


@command("request-standby", by=SCENE, yields=StandbyRequested)
class RequestStandby(IncidentCommand):
    """Add a hospital or a participant to the roll, such as the burn centre."""

    hospital: HospitalId
    patients: Count | None = None
    note: OptionalText = None


@command("record-closing-step", by=SCENE, yields=ClosingAdvanced)
class RecordClosingStep(IncidentCommand):
    """Record the next of the region's steps towards closing. A clear scene asks the hospitals for totals."""

    step: ClosingStep
    reason: OptionalText = None
    """Required out of order."""


class StepRow(Model):
    step: ClosingStep
    text: str
    at: datetime | None
    by: str | None


class NetView(ProcedureView):
    desk: Desk
    operator: str | None
    offered_to: Desk | None
    decider: Decider
    items: tuple[StepRow, ...]
    """The steps towards closing, in order."""


@query("net", "GET /incidents/{incident}/net", answer=NetView)
class ShowNet(IncidentQuery):
    """Who has the net, who chooses destinations, and the steps towards closing."""
