"""Whose counts are wanted, and whether enough have come."""

from collections.abc import Mapping
from datetime import datetime

from cmed_model.beds import in_beds
from cmed_model.closures import closure_of
from cmed_model.context import QueryContext, cached
from cmed_model.ledger import Ledger
from cmed_schemas.base import region_of
from cmed_schemas.features.base_hospital import BaseActivated
from cmed_schemas.features.roll_call import CountsRequested
from cmed_schemas.triage import Tally


def asked_for_counts(context: QueryContext) -> list[str]:
    """This region's alerted emergency departments that are open and are not being emptied."""
    return [hospital for hospital in context.incident.alerted if _is_asked(context, hospital)]


def _is_asked(context: QueryContext, hospital: str) -> bool:
    incident = context.incident
    is_emptied = incident.evacuation is not None and incident.evacuation.origin == hospital
    is_ours = hospital in incident.alerted and not (region_of(hospital) or context.directory.is_participant(hospital))
    return is_ours and not (is_emptied or closure_of(context, hospital))


@cached
def counts_due(context: QueryContext) -> Mapping[str, datetime]:
    """For each hospital whose counts are awaited, when they are late."""
    return {hospital: due for hospital in context.incident.alerted if (due := count_due(context, hospital))}


@cached
def count_due(context: QueryContext, hospital: str) -> datetime | None:
    if not _is_asked(context, hospital):
        return None
    incident, timers, report = context.incident, context.region.timers, Ledger(context).report(hospital)
    asked = next((each for each in reversed(context.all(CountsRequested)) if hospital in each.fact.hospitals), None)
    if asked and (report is None or report.event.time < asked.event.time):
        return context.after(asked, timers.fresh_counts_within)
    if report is None and incident.wants_counts and not has_enough(context):
        return incident.alerted[hospital] + incident.lasting(timers.capacity_within)
    return None


def polled_room(context: QueryContext) -> Tally:
    ledger = Ledger(context)
    rooms = (ledger.room(each) for each in context.hospitals() if not closure_of(context, each.id))
    return Tally.sum(filter(None, rooms))


@cached
def has_enough(context: QueryContext) -> bool:
    """A base hospital polls only until those that have answered can take everyone."""
    activation, size_up = context.last(BaseActivated), context.incident.size_up
    if activation is None:
        return False
    triage = size_up.triage or Tally(red=activation.fact.immediate or 0)
    if not (size_up.patients or size_up.triage):
        return False
    room, living = polled_room(context), max(size_up.patients or 0, triage.total) - triage.black
    # A place for a worse category will do for a lesser one, and not the other way round.
    worst = in_beds(triage, room).red
    return room.red >= worst and room.red + room.yellow >= worst + triage.yellow and room.living >= living > 0
