"""What trailers and task forces have in common: a request, a dispatch, and the steps to release."""

from collections.abc import Iterator

from cmed_schemas.access import CONTROL_POINTS, READERS, SCENE
from cmed_schemas.base import Label, LoggedAsset, Model, OptionalLabel, OptionalText, Word
from cmed_schemas.features.incidents.declaring import IncidentType, Location
from cmed_schemas.messages import IncidentCommand, IncidentFact, Names, event
from cmed_schemas.speaking import Net
from cmed_schemas.words import counted, noted, sentence

WATCHERS = READERS | CONTROL_POINTS
ASKERS = SCENE | CONTROL_POINTS


class Step(Word):
    """Where a trailer or a task force stands in one incident."""

    STANDBY = "standby"
    DISPATCHED = "dispatched"
    ACKNOWLEDGED = "acknowledged"
    DECLINED = "declined"
    SILENT = "silent"
    ASSEMBLED = "assembled"
    EN_ROUTE = "en-route"
    ON_SCENE = "on-scene"
    RELEASED = "released"
    CLEARED = "cleared"

    @classmethod
    def synonyms(cls) -> dict[str, str]:
        return {"convoy": "en-route", "staged": "on-scene", "en route": "en-route", "on scene": "on-scene"}

    @property
    def in_words(self) -> str:
        said = {
            "standby": "is on standby",
            "silent": "did not answer",
            "dispatched": "was dispatched",
            "released": "was released",
        }
        return said.get(self) or (f"is {self.replace('-', ' ')}" if "-" in self else self.value)


class DistrictFact(IncidentFact):
    district: str | None

    @property
    def districts(self) -> tuple[str, ...]:
        return (self.district,) if self.district else ()


class Situated(Model):
    """All that a control point is told of an incident."""

    town: str | None
    type: IncidentType
    location: Location
    level: int | None
    patients: int | None
    """The estimate."""


@event("district.notified", seen_by=WATCHERS)
class DistrictNotified(DistrictFact, Situated):
    """A control point was told of an incident in its district, or that its level has changed."""

    name: str

    def describe(self, _name: Names) -> str:
        return f"{self.name} was told of the incident in {self.town}" + (
            f", level {self.level}." if self.level else "."
        )


class Requested(DistrictFact, Situated):
    request: str
    count: int
    agency: str
    respond_to: str
    channel: str | None = None
    information: str | None = None

    @property
    def what(self) -> str:
        raise NotImplementedError

    def describe(self, _name: Names) -> str:
        asks = f"{self.agency} asks for {counted(self.count, self.what)} at {sentence(self.respond_to)}"
        return asks + noted("Channel", self.channel) + noted("Also", self.information)


class Moved(DistrictFact):
    asset: LoggedAsset
    name: str
    step: Step
    request: str | None = None
    home: str | None = None
    """The district that it belongs to."""
    travel_minutes: float | None = None
    reason: str | None = None
    contacts: tuple[str, ...] = ()

    @property
    def districts(self) -> tuple[str, ...]:
        return tuple(each for each in (self.district, self.home) if each)

    @property
    def summons(self) -> tuple[str, ...]:
        return self.contacts

    def describe(self, _name: Names) -> str:
        return f"{self.name} {self.step.in_words}.{noted('Reason', self.reason)}"

    def spoken(self, net: Net) -> Iterator[str]:
        if self.step in {Step.DECLINED, Step.SILENT}:
            yield from net.to_the_scene(f"{self.name} is not coming. The next closest will be sent.")
        elif self.step is Step.EN_ROUTE:
            yield from net.to_the_scene(f"{self.name} is en route.")


class Dispatched(Moved):
    respond_to: str
    channel: str | None = None

    def describe(self, _name: Names) -> str:
        return f"{self.name} is to respond to {sentence(self.respond_to)}{noted('Channel', self.channel)}"

    def spoken(self, net: Net) -> Iterator[str]:
        drive = f" It is about {counted(max(1, self.travel_minutes), 'minute')} away." if self.travel_minutes else ""
        yield from net.to_the_scene(f"{self.name} is dispatched to {sentence(self.respond_to)}{drive}")


class Asking(IncidentCommand):
    agency: Label
    """The department or agency that asks."""
    town: OptionalLabel = None
    """The default is the incident's. It decides the control point."""
    respond_to: OptionalLabel = None
    """The default is the staging place, or else the scene."""
    channel: OptionalLabel = None
    """The incident's radio channel."""
    information: OptionalText = None
    """Such as hazards and closed roads. The default is the METHANE report's."""
