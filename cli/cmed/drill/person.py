"""Whoever plays a part at a screen. The player learns what they did from the incident's log."""

import asyncio
import time
from collections.abc import Callable, Sequence

from cmed.client import Client
from cmed.drill.cues import Cue
from cmed.drill.entries import Entries
from cmed.drill.matching import matches
from cmed.drill.notes import Kind, Tell
from cmed_schemas.access import SYSTEM
from cmed_schemas.features.incidents.declaring import IncidentClosed
from cmed_schemas.features.timeline import EventPage
from cmed_schemas.messages import Event, ForOwnHospital

LOOK_EVERY = 0.25

# A screen stops offering the first entry once the second has been made.
_OVERTAKEN_BY = {"hospital.ack": "capacity.updated", "inbound.acknowledged": "unit.arrived"}


class ClosedEarly(Exception):
    """The person closed the incident with steps still to play."""


class Person:
    def __init__(self, control: Client, entries: Entries, tell: Tell, notice: Callable[[Event], None]) -> None:
        self._control = control
        self._entries = entries
        self._tell = tell
        self._notice = notice
        self._seen: set[str] = set()
        self._unclaimed: list[Event] = []

    async def catch_up(self) -> None:
        """Take in whatever they have entered, asked for or not."""
        for incident in self._entries.incidents:
            for event in EventPage.model_validate(await self._control.ask("events", {"incident": incident})).items:
                theirs = event.id not in self._entries.made and event.actor != SYSTEM.name
                if theirs and event.subject == incident and event.id not in self._seen:
                    self._seen.add(event.id)
                    self._unclaimed.append(event)
                    self._notice(event)

    def stop_if_closed(self) -> None:
        if any(isinstance(event.data, IncidentClosed) for event in self._unclaimed):
            raise ClosedEarly

    async def entry_for(self, cue: Cue, patience: float, *, by_name: bool) -> Event | None:
        """Prompt them, unless they were ahead of the script. None if they let the time run out."""
        deadline = time.monotonic() + patience
        await self.catch_up()
        if event := self._claim(cue):
            return event
        self.stop_if_closed()
        self._tell(Kind.PROMPT, f"{cue.actor.name}. {cue.in_words()}" if by_name else cue.in_words())
        while time.monotonic() < deadline:
            await asyncio.sleep(LOOK_EVERY)
            await self.catch_up()
            if event := self._claim(cue):
                return event
            self.stop_if_closed()
        return None

    def _claim(self, cue: Cue) -> Event | None:
        wanted = cue.command.yields.event_type
        if event := _first(self._unclaimed, wanted, cue):
            self._unclaimed.remove(event)
            return event
        return _first(self._unclaimed, _OVERTAKEN_BY.get(wanted), cue)


def _first(events: Sequence[Event], event_type: str | None, cue: Cue) -> Event | None:
    """The first such entry for the same trip or hospital. Figures and destinations are theirs to choose."""
    about = ["trip"] if cue.unit else ["hospital"] if issubclass(cue.command, ForOwnHospital) else []
    same = {field: cue.fields[field] for field in about if field in cue.fields}
    return next((each for each in events if each.type == event_type and matches(same, each.data.model_dump())), None)
