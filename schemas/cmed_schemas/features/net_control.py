"""Net Control: who has the net, who chooses destinations, what it asks of the hospitals, and the closing steps."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import DISPATCH, SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import (
    Model,
    OptionalLabel,
    OptionalText,
    Word,
)
from cmed_schemas.features.region.procedures import ClosingStep, Procedure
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
from cmed_schemas.speaking import Net
from cmed_schemas.words import noted


class NetDesk(Word):
    DISPATCH = "dispatch"
    NET_CONTROL = "net-control"

    @property
    def in_words(self) -> str:
        return "dispatch" if self is NetDesk.DISPATCH else "Net Control"


class Decider(Word):
    SCENE = "scene"
    NET_CONTROL = "net-control"


@event("net.offered")
class NetOffered(IncidentFact):
    """The desk that has the net asked the other to take it."""

    to: NetDesk
    withdrawn: bool = False
    """The desk took its offer back, and keeps the net."""

    def describe(self, _name: Names) -> str:
        if self.withdrawn:
            return f"The offer was withdrawn, and the net stays with {self.to.in_words}."
        return f"The net was offered to {self.to.in_words}."


@event("net.taken")
class NetTaken(IncidentFact):
    """The other desk accepted the net."""

    desk: NetDesk
    operator: str | None = None

    def describe(self, _name: Names) -> str:
        return f"The net is now with {self.desk.in_words}.{noted('Operator', self.operator)}"

    def spoken(self, _net: Net) -> Iterator[str]:
        yield f"All stations, the net is {'back ' * (self.desk is NetDesk.DISPATCH)}with {self.desk.in_words}."


@event("net.delegated")
class DeciderSet(IncidentFact):
    """Who chooses destinations changed."""

    decider: Decider

    def describe(self, _name: Names) -> str:
        return f"{'The scene' if self.decider is Decider.SCENE else 'Net Control'} now chooses destinations."

    def spoken(self, net: Net) -> Iterator[str]:
        yield from net.to_the_scene(
            "you choose destinations." if self.decider is Decider.SCENE else "Net Control will give destinations."
        )


@event("closing.advanced", voided_by=SCENE)
class ClosingAdvanced(IncidentFact):
    """One of the steps toward closing was taken."""

    step: ClosingStep
    reason: str | None = None

    def describe(self, _name: Names) -> str:
        return f"{self.step.in_words}.{noted('Reason', self.reason)}"

    def spoken(self, _net: Net) -> Iterator[str]:
        if self.step is ClosingStep.SCENE_CLEAR:
            yield "All hospitals, every patient has left the scene."
            yield "Once all of yours are in, send your totals by color."
        elif self.step is ClosingStep.DEMOBILISED:
            yield "All stations, EMS has demobilized at the scene."


@command("hand-over-net", by=DISPATCH, yields=NetOffered)
class HandOverNet(IncidentCommand):
    """Offer the net to the other desk: from dispatch to Net Control, or back. Naming one's own withdraws it."""

    offered = Offered(Procedure.NET_CONTROL, rank=1)

    to: NetDesk


@command("take-net", by=DISPATCH, yields=NetTaken)
class TakeNet(IncidentCommand):
    """Accept the net that was offered."""

    operator: OptionalLabel = None


@command("set-decider", by=SCENE, yields=DeciderSet)
class SetDecider(IncidentCommand):
    """Say who chooses destinations. It is the scene until it passes that to Net Control."""

    offered = Offered(Procedure.NET_CONTROL, rank=2)

    decider: Decider


@command("record-closing-step", by=SCENE, yields=ClosingAdvanced)
class RecordClosingStep(IncidentCommand):
    """Record the next of the region's steps toward closing. A clear scene asks the hospitals for totals."""

    offered = Offered(rank=6)

    step: ClosingStep
    reason: OptionalText = None
    """Required out of order."""


class StepRow(Model):
    step: ClosingStep
    text: str
    at: datetime | None
    by: str | None


class NetView(ProcedureView):
    desk: NetDesk
    operator: str | None
    offered_to: NetDesk | None
    decider: Decider
    items: tuple[StepRow, ...]
    """The steps toward closing, in order."""


@query("net", "GET /incidents/{incident}/net", answer=NetView)
class ShowNet(IncidentQuery):
    """Who has the net, who chooses destinations, and the steps toward closing."""

    shown = Shown(rank=7, after=(NetOffered, DeciderSet, ClosingAdvanced))
