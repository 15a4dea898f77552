"""The script of an incident."""

from math import inf

from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_model.timeline import page, timeline
from cmed_radio.script import line
from cmed_schemas.messages import Fact
from cmed_schemas.neighbours import AidAccepted
from cmed_schemas.net_control import NetTaken
from cmed_schemas.radio import RadioLine, RadioScript, ShowRadioScript
from cmed_schemas.trips import TripFact


def script(query: ShowRadioScript, situation: Situation) -> RadioScript:
    entries = [entry for entry in _while_on_the_net(situation) if entry.seq > query.after]
    said = {}
    for entry in reversed(entries):  # newest first, so that a board's last few lines cost only those few
        if text := line(entry.event, situation):
            said[entry.seq] = RadioLine(id=entry.event.id, time=entry.event.time, text=text)
            if len(said) == query.last:
                break
    shown, following = page([entry for entry in entries if entry.seq in said], query)
    return RadioScript(items=tuple(said[entry.seq] for entry in shown), next=following)


def _while_on_the_net(situation: Situation) -> list[Entry[Fact]]:
    """A neighbour's incident comes onto this net when this region accepts it. Before, only its own patients do."""
    if situation.incident.declaration.fact.past:
        return []
    # A neighbour's own net has its own hand-overs.
    entries = [each for each in timeline(situation) if not (each.neighbour and isinstance(each.fact, NetTaken))]
    if not situation.incident.neighbour:
        return entries
    joined = next((each.seq for each in entries if isinstance(each.fact, AidAccepted) and not each.neighbour), inf)
    return [entry for entry in entries if entry.seq >= joined or isinstance(entry.fact, TripFact)]
