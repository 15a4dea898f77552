"""An incident's other scenes, and the patients still waiting at each."""

from collections.abc import Hashable, Iterator
from datetime import datetime

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Label, Model, OptionalLabel
from cmed_schemas.features.incidents.declaring import Location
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
from cmed_schemas.speaking import Net, Priority
from cmed_schemas.triage import Counts, Tally
from cmed_schemas.words import sentence


@event("scene.added", voided_by=SCENE)
class SceneAdded(IncidentFact):
    """The incident has patients at another place too."""

    scene: str
    location: Location

    def describe(self, _name: Names) -> str:
        return f"Another scene, {self.scene}, at {sentence(self.location.text)}"

    def spoken(self, _net: Net) -> Iterator[str]:
        yield f"All hospitals, there is another scene, called {self.scene}, at {sentence(self.location.text)}"


@event("waiting.reported", voided_by=SCENE)
class WaitingReported(IncidentFact):
    """The scene said how many still need transport."""

    radio_priority = Priority.ROUTINE

    counts: Counts
    scene: str | None = None

    def describe(self, _name: Names) -> str:
        return f"Still waiting{f' at {self.scene}' if self.scene else ''}: {self.counts.in_words('nobody')}."

    def spoken(self, _net: Net) -> Iterator[str]:
        yield f"All hospitals, still waiting at {self.scene or 'the scene'}: {self.counts.in_words('nobody')}."

    @property
    def topic(self) -> Hashable:
        return "waiting", self.scene


@command("add-scene", by=SCENE, yields=SceneAdded)
class AddScene(IncidentCommand):
    """Add another place with patients. Departures and advice can then name it."""

    offered = Offered(rank=5)

    scene: Label
    location: Location


@command("report-waiting", by=SCENE, yields=WaitingReported)
class ReportWaiting(IncidentCommand):
    """Say how many still need transport. Each later departure counts against it."""

    offered = Offered(rank=4)

    counts: Counts
    scene: OptionalLabel = None


class SceneRow(Model):
    scene: str | None
    """Null for the place that was declared."""
    location: Location
    sent: Tally
    waiting: Tally | None
    reported_at: datetime | None


class ScenesView(ProcedureView):
    items: tuple[SceneRow, ...]


@query("scenes", "GET /incidents/{incident}/scenes", answer=ScenesView)
class ListScenes(IncidentQuery):
    """Each scene, with those sent from it and those still waiting."""

    shown = Shown(rank=8, after=(SceneAdded, WaitingReported))
