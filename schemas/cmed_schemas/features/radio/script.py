"""What is to be said on the net, what went on the air, and the dispatcher's hand on both."""

from datetime import datetime

from cmed_schemas.access import DISPATCH
from cmed_schemas.base import LoggedHospital, Model, Reference, Word
from cmed_schemas.features.timeline import Page, PagedQuery
from cmed_schemas.messages import IncidentCommand, IncidentFact, Names, command, event, query
from cmed_schemas.words import counted, listed


class LineState(Word):
    """`read` is by a person. A `dropped` line was overtaken by events, or grew too old."""

    WAITING = "waiting"
    SENT = "sent"
    READ = "read"
    SKIPPED = "skipped"
    DROPPED = "dropped"


class Control(Word):
    """While `held`, lines wait. While the net is run `by-hand`, they are the dispatcher's to read."""

    AUTOMATIC = "automatic"
    HELD = "held"
    BY_HAND = "by-hand"


class Purpose(Word):
    """What a transmission is for."""

    MESSAGE = "message"
    CALL = "call"
    REPEAT = "repeat"
    READ_BACK = "read-back"
    STATION_ID = "station-id"


class RadioLine(Model):
    id: str
    """The id of the event that it announces."""
    time: datetime
    text: str
    state: LineState = LineState.WAITING


class RadioScript(Page):
    items: tuple[RadioLine, ...]


@query("radio", "GET /incidents/{incident}/radio", answer=RadioScript)
class ShowRadioScript(PagedQuery):
    """What is to be said on the net, oldest first."""


class AirFact(IncidentFact):
    played_by = "radio-recording"

    channel: str
    seconds: float
    recording: str


@event("radio.sent")
class RadioSent(AirFact):
    """The center transmitted."""

    purpose: Purpose
    text: str
    lines: tuple[str, ...] = ()
    """The ids of the events that it concerns."""
    called: tuple[LoggedHospital, ...] = ()
    """Those whose answer was then listened for."""
    roll: tuple[LoggedHospital, ...] = ()
    """Those that are next called one by one."""
    cut: bool = False
    """It was stopped before its end, and does not count as said."""

    def describe(self, name: Names) -> str:
        how = "Cut short on the air" if self.cut else "On the air"
        if self.purpose is Purpose.READ_BACK:
            return f"{how}: counts were read back to {listed(map(name, self.called))}."
        return f"{how}: {self.text}"


@event("radio.dropped")
class LinesDropped(IncidentFact):
    """Lines were left unsaid, because they were overtaken or had grown too old."""

    channel: str
    lines: tuple[str, ...]
    untold: tuple[LoggedHospital, ...] = ()
    """The hospitals that missed something that still held."""

    def describe(self, name: Names) -> str:
        untold = f" Not told by radio: {listed(map(name, self.untold))}." if self.untold else ""
        return f"The radio left out {counted(len(self.lines), 'stale line')}.{untold}"


@event("radio.marked")
class LineMarked(IncidentFact):
    """A dispatcher read a line aloud, skipped it, or had it repeated."""

    line: str
    state: LineState
    text: str

    def describe(self, _name: Names) -> str:
        done = {LineState.READ: "Read aloud", LineState.SKIPPED: "Skipped on the radio"}
        return f"{done.get(self.state, 'To be repeated on the radio')}: {self.text}"


@event("radio.switched")
class RadioSwitched(IncidentFact):
    """A dispatcher held the radio, took the net by hand, or gave it back."""

    to: Control

    def describe(self, _name: Names) -> str:
        return {
            Control.AUTOMATIC: "The radio is automatic again.",
            Control.HELD: "The radio is held.",
            Control.BY_HAND: "The dispatcher took the radio net by hand.",
        }[self.to]


class LineCommand(IncidentCommand):
    line: Reference
    """The line's id."""


@command("skip-line", by=DISPATCH, yields=LineMarked)
class SkipLine(LineCommand):
    """Keep a line off the air. If it is being said it is cut short, and if it has a roll that stops."""


@command("repeat-line", by=DISPATCH, yields=LineMarked)
class RepeatLine(LineCommand):
    """Put a line on the air again."""


@command("mark-line-read", by=DISPATCH, yields=LineMarked)
class MarkLineRead(LineCommand):
    """Say that a person read a line aloud, so that the radio does not."""


@command("switch-radio", by=DISPATCH, yields=RadioSwitched)
class SwitchRadio(IncidentCommand):
    """Hold the radio, take the net by hand, or give it back. An exercise's switch never silences an actual incident."""

    to: Control
