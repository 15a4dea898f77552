"""Asking for fresh counts, and chasing those that are late."""

from collections.abc import Iterator

from cmed_core.service import decides, watches
from cmed_model.answers import RollCall
from cmed_model.counts import asked_for_counts, counts_due
from cmed_model.situation import Decision, Situation
from cmed_schemas.net_control import CountsReminded, CountsRequested, RequestCounts
from cmed_schemas.problems import Refused


@decides
def request(command: RequestCounts, decision: Decision) -> CountsRequested:
    incident, open_to_us = decision.open_incident(), asked_for_counts(decision)
    hospitals = decision.members(command.hospitals or open_to_us)
    if stranger := next((each for each in hospitals if each not in open_to_us), None):
        name = decision.directory.name(stranger)
        raise Refused(f"{name} is closed or is not on this roll. Reopen it, or call it with request-standby.")
    return CountsRequested(incident=incident.id, hospitals=hospitals)


@watches
def overdue(situation: Situation) -> Iterator[CountsReminded]:
    """Remind each once. One that has not even answered the roll is already being telephoned."""
    incident, timers = situation.incident, situation.region.timers
    if not situation.has_passed(situation.after(incident.declaration, timers.capacity_within)) and not situation.last(
        CountsRequested
    ):
        return
    chased = {entry.fact.hospital: entry.event.time for entry in situation.all(CountsReminded)}
    answered = situation.fold(RollCall).answers
    for hospital, due in counts_due(situation).items():
        if situation.has_passed(due) and hospital in answered and (hospital not in chased or chased[hospital] < due):
            yield CountsReminded(incident=incident.id, hospital=hospital)
