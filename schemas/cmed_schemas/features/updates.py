"""Important updates, which each recipient must acknowledge."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import RESPONDERS, SCENE, Account, Role
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import HospitalId, Hospitals, LoggedHospital, Model, Reference, Text, Word
from cmed_schemas.messages import (
    Alerting,
    ForOwnHospital,
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Notifies,
    Offered,
    Scope,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.problems import Forbidden
from cmed_schemas.speaking import Net
from cmed_schemas.words import sentence


class UpdateKind(Word):
    HAZARD = "hazard"
    PLUME = "plume"
    STAGING = "staging"
    OTHER = "other"

    @property
    def in_words(self) -> str:
        return {"hazard": "Hazard warning", "plume": "Plume warning", "staging": "Staging"}.get(
            self, "Important update"
        )


@event("update.announced", voided_by=SCENE, notifies=Notifies.EVERYONE)
class UpdateAnnounced(Alerting):
    """Something changed that each recipient must know."""

    wants_answer = True

    update: str
    kind: UpdateKind
    text: str
    hospitals: tuple[LoggedHospital, ...]
    to_scene: bool
    """The scene is a recipient too."""

    def describe(self, _name: Names) -> str:
        return f"{self.kind.in_words}: {sentence(self.text)}"

    def spoken(self, net: Net) -> Iterator[str]:
        yield f"Attention. {self.kind.in_words}: {sentence(self.text)} Acknowledge when you hear your name."
        yield from net.roll(self.hospitals)
        if self.to_scene and net.has_the_scene:
            yield "Scene."


@event("update.acknowledged", voided_by=RESPONDERS)
class UpdateAcknowledged(IncidentFact):
    """One recipient has the update."""

    update: str
    hospital: LoggedHospital | None
    """Null for the scene."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, name: Names) -> str:
        return f"{name(self.hospital) if self.hospital else 'The scene'} acknowledged the update."


@command("announce-update", by=SCENE, yields=UpdateAnnounced)
class AnnounceUpdate(IncidentCommand):
    """Announce a hazard, a plume or a staging place. The board shows who has not acknowledged it."""

    offered = Offered(rank=1)

    kind: UpdateKind = UpdateKind.OTHER
    text: Text
    """Read on the air, so it must name no patient."""
    hospitals: Hospitals = ()
    """None means everyone on the roll, and the scene. Any that is named is told, alerted or not."""


@command("acknowledge-update", by=RESPONDERS, yields=UpdateAcknowledged)
class AcknowledgeUpdate(ForOwnHospital, IncidentCommand):
    """Say that a recipient has an important update."""

    update: Reference
    hospital: HospitalId | None = None
    """Leave it out for the scene."""

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def authorize(self, account: Account) -> None:
        super().authorize(account)
        if account.role is Role.SCENE and self.hospital:
            raise Forbidden("The scene acknowledges for itself only. Leave out the hospital.")


class Recipient(Model):
    hospital: str | None
    """Null for the scene."""
    name: str
    acknowledged_at: datetime | None


class UpdateRow(Model):
    id: str
    kind: UpdateKind
    text: str
    at: datetime
    recipients: tuple[Recipient, ...]


class UpdatesView(ProcedureView):
    items: tuple[UpdateRow, ...]


@query("updates", "GET /incidents/{incident}/updates", answer=UpdatesView)
class ListUpdates(IncidentQuery):
    """Important updates, newest first, with who has acknowledged each."""

    shown = Shown(rank=1, after=(UpdateAnnounced,))
