"""The script of an incident."""

from cmed_model.situation import Situation
from cmed_model.timeline import page, timeline
from cmed_radio.script import line
from cmed_schemas.radio import RadioLine, RadioScript, ShowRadioScript


def script(query: ShowRadioScript, situation: Situation) -> RadioScript:
    if situation.incident.declaration.fact.past:
        return RadioScript(items=())
    entries = [entry for entry in timeline(situation) if entry.seq > query.after]
    said = {}
    for entry in reversed(entries):  # newest first, so that a board's last few lines cost only those few
        if text := line(entry.event, situation.directory):
            said[entry.seq] = RadioLine(id=entry.event.id, time=entry.event.time, text=text)
            if len(said) == query.last:
                break
    shown, following = page([entry for entry in entries if entry.seq in said], query)
    return RadioScript(items=tuple(said[entry.seq] for entry in shown), next=following)
