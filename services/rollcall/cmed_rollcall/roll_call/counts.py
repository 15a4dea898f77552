"""Asking for fresh counts, and chasing those that are late."""

from collections.abc import Iterator

from cmed_core.service import decides, watches
from cmed_model.answers import RollCall
from cmed_model.context import CommandContext, QueryContext
from cmed_model.counts import asked_for_counts, counts_due
from cmed_schemas.features.roll_call import CountsReminded, CountsRequested, RequestCounts
from cmed_schemas.problems import Refused


@decides
def request(command: RequestCounts, context: CommandContext) -> CountsRequested:
    incident, open_to_us = context.open_incident(), asked_for_counts(context)
    hospitals = context.members(command.hospitals or open_to_us)
    if stranger := next((each for each in hospitals if each not in open_to_us), None):
        name = context.directory.name(stranger)
        raise Refused(f"{name} is closed or is not on this roll. Reopen it, or call it with request-standby.")
    return CountsRequested(incident=incident.id, hospitals=hospitals)


@watches
def overdue(context: QueryContext) -> Iterator[CountsReminded]:
    """Remind each once. One that has not even answered the roll is already being telephoned."""
    incident, timers = context.incident, context.region.timers
    if not context.has_passed(context.after(incident.declaration, timers.capacity_within)) and not context.last(
        CountsRequested
    ):
        return
    chased = {entry.fact.hospital: entry.event.time for entry in context.all(CountsReminded)}
    answered = context.fold(RollCall).answers
    for hospital, due in counts_due(context).items():
        if context.has_passed(due) and hospital in answered and (hospital not in chased or chased[hospital] < due):
            yield CountsReminded(incident=incident.id, hospital=hospital)
