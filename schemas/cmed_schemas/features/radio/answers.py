"""What was heard on the air, and what the dispatcher makes of it."""

from datetime import datetime

from cmed_schemas.access import DISPATCH
from cmed_schemas.attention import BoardView
from cmed_schemas.base import HospitalId, LoggedHospital, Model, Reference, Word
from cmed_schemas.features.radio.script import AirFact, Control, RadioLine
from cmed_schemas.messages import IncidentCommand, IncidentFact, IncidentQuery, Names, command, event, query
from cmed_schemas.triage import Counts


class Sign(Word):
    """How a speaker was known. `turn` is a guess: it spoke when that hospital had been called."""

    UNIT = "unit"
    KEYPAD = "keypad"
    VOICE = "voice"
    TURN = "turn"


@event("radio.heard")
class RadioHeard(AirFact):
    """Another station transmitted. Its words are kept with the recording, since they may name a patient."""

    speaker: LoggedHospital | None = None
    sign: Sign | None = None
    lines: tuple[str, ...] = ()
    """The ids of the events that it may be an answer to."""
    unconfirmed: Counts | None = None
    """The counts that it seemed to give. They count for nothing until they are confirmed or accepted."""
    retracts: bool = False
    """It did not agree with a read-back."""
    doubt: str | None = None
    """Why the dispatcher should listen to it."""

    def describe(self, name: Names) -> str:
        who = name(self.speaker) if self.speaker else "an unknown station"
        return f"Heard on the air: {'perhaps ' * (self.sign is Sign.TURN)}{who}. {self.doubt or ''}".strip()


@event("radio.settled")
class HeardSettled(IncidentFact):
    """A dispatcher accepted, corrected or dismissed something heard."""

    heard: str
    speaker: LoggedHospital | None = None
    """Null if it was dismissed."""
    counts: Counts | None = None

    def describe(self, name: Names) -> str:
        if self.speaker is None:
            return "Something heard on the air was dismissed."
        return (
            f"What was heard from {name(self.speaker)} was accepted as {'its counts' if self.counts else 'its answer'}."
        )


class HeardCommand(IncidentCommand):
    heard: Reference
    """The id of the `radio.heard` event."""


@command("accept-heard", by=DISPATCH, yields=HeardSettled)
class AcceptHeard(HeardCommand):
    """Accept something heard, as it was understood or as corrected here. The radio's account then records it."""

    hospital: HospitalId | None = None
    counts: Counts | None = None


@command("dismiss-heard", by=DISPATCH, yields=HeardSettled)
class DismissHeard(HeardCommand):
    """Say that nothing is to be recorded from something heard."""


class HeardRow(Model):
    id: str
    time: datetime
    text: str
    speaker: str | None
    seconds: float
    unconfirmed: Counts | None
    open: bool
    """It waits for the dispatcher."""


class RadioQueue(BoardView):
    on_air: bool
    """Whether this incident is for the radio at all."""
    control: Control
    waiting: tuple[RadioLine, ...]
    """The most urgent first."""
    to_call: tuple[str, ...]
    """The names of the hospitals still to be called in a roll."""
    heard: tuple[HeardRow, ...]
    """All that is open, and then the latest."""


@query("radio-queue", "GET /incidents/{incident}/radio/queue", answer=RadioQueue)
class ShowRadioQueue(IncidentQuery):
    """What waits to go on the air, and what was heard."""
