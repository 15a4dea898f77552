"""Putting right an incident that was declared twice, in the wrong mode or for nothing, or that was closed too soon."""

from collections.abc import Iterator
from datetime import datetime

from cmed_schemas.access import DISPATCH
from cmed_schemas.base import IncidentId, OptionalText, Text
from cmed_schemas.features.incidents.declaring import IncidentClosed, IncidentEnded, SizeUp
from cmed_schemas.features.updates import UpdateAnnounced
from cmed_schemas.messages import Alerting, IncidentCommand, IncidentFact, Mode, Names, Notifies, command, event
from cmed_schemas.speaking import Net
from cmed_schemas.words import noted, sentence


def _correction(fact: UpdateAnnounced, net: Net, *which: str) -> Iterator[str]:
    yield f"Attention all hospitals, this is {net.center}, with a correction."
    yield from which
    yield f"{fact.text} Acknowledge when you hear your name."
    yield from net.roll(fact.hospitals)


@event("incident.reopened", notifies=Notifies.ALL_ALERTED)
class IncidentReopened(UpdateAnnounced):
    """A closed or canceled incident is open again, as it was. Each hospital must acknowledge that."""

    revives_record = True

    reason: str

    def describe(self, _name: Names) -> str:
        return f"{self.text}{noted('Reason', self.reason)}"

    def spoken(self, net: Net) -> Iterator[str]:
        return _correction(self, net)

    def message(self, _hospital: str | None, _name: Names) -> str:
        return self.text  # without the reason, in which somebody may have typed a name


@event("incident.cancelled", notifies=Notifies.ALL_ALERTED)
class IncidentCancelled(IncidentClosed):
    """The incident was a false alarm. Every hospital was stood down."""

    def describe(self, _name: Names) -> str:
        return " ".join(["Canceled as a false alarm.", *self.left_behind]) + noted("Reason", self.reason)

    def spoken(self, net: Net) -> Iterator[str]:
        place = net.place
        yield f"All hospitals, this is {net.center}. The incident at {place} is canceled. It was a false alarm."
        for hospital, patients in self.patients.items():
            if patients.total:
                yield from net.to(hospital, f"you still have {patients.in_words()}.")
        yield self.signing_off(net)

    def message(self, _hospital: str | None, _name: Names) -> str:
        return f"Canceled: it was a false alarm. {self.what_goes_on or 'Stand down.'}"


@event("incident.reclassified", notifies=Notifies.ALL_ALERTED)
class IncidentReclassified(UpdateAnnounced):
    """The incident had been declared in the wrong mode. Each hospital must acknowledge the right one."""

    mode: Mode
    was: Mode
    reason: str | None = None

    def describe(self, _name: Names) -> str:
        return f"{self.text}{noted('Reason', self.reason)}"

    def spoken(self, net: Net) -> Iterator[str]:
        return _correction(self, net, f"It is about the incident at {sentence(net.place)}")

    def message(self, _hospital: str | None, _name: Names) -> str:
        return self.text  # without the reason, in which somebody may have typed a name


@event("incidents.merged", notifies=Notifies.ALL_ALERTED)
class IncidentsMerged(IncidentEnded, Alerting):
    """Two declarations were one incident. `incident` has closed, and what was entered in it counts under `into`."""

    revives_record = changes_rights = True

    into: str
    place: str
    """Where the one that closed was said to be."""
    declared_at: datetime
    """When it was declared."""
    size_up: SizeUp
    """Of the two together."""
    level: int | None = None

    def describe(self, _name: Names) -> str:
        kept = sentence(self.size_up.location.text)
        return f"The incident declared at {self.place} is the same as the one at {kept} They are now one."

    def spoken(self, net: Net) -> Iterator[str]:
        if net.incident.id == self.incident:
            return  # it is said once, for the incident that stays open
        yield f"All hospitals, this is {net.center}, with a correction."
        yield f"{self.describe(net.name)} Your counts and the patients sent to you stand."
        if silent := [each for each in self.alerted if not net.has_answered(each)]:
            yield "Answer when you hear your name."
            yield from net.roll(silent)


@event("incident.distinguished", voided_by=DISPATCH)
class IncidentsKeptApart(IncidentFact):
    """Two incidents that are near each other are not the same one."""

    other: str
    place: str
    """Where the other is."""

    def describe(self, _name: Names) -> str:
        return f"This is not the same incident as the one at {sentence(self.place)}"


class IncidentCorrection(IncidentCommand):
    follows_merges = False


@command("reopen-incident", by=DISPATCH, yields=IncidentReopened)
class ReopenIncident(IncidentCorrection):
    """Open an incident that was closed or canceled by mistake. Its counts and trips stand as they were."""

    reason: Text


@command("cancel-incident", by=DISPATCH, yields=IncidentCancelled)
class CancelIncident(IncidentCorrection):
    """End a false alarm. It stands the hospitals down, and keeps the incident out of statistics."""

    reason: Text


@command("reclassify-incident", by=DISPATCH, yields=IncidentReclassified)
class ReclassifyIncident(IncidentCorrection):
    """Make a drill or test an actual incident, or the reverse. Its patients and trips stay."""

    mode: Mode
    reason: OptionalText = None


@command("merge-incidents", by=DISPATCH, yields=IncidentsMerged)
class MergeIncidents(IncidentCorrection):
    """Make this incident part of another of the same mode. It cannot be undone."""

    into: IncidentId
    """The one that stays open."""


@command("keep-apart", by=DISPATCH, yields=IncidentsKeptApart)
class KeepApart(IncidentCorrection):
    """Say that a nearby incident is a different one, so that the board stops asking."""

    other: IncidentId
