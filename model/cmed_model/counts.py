"""Whose counts are wanted, and whether enough have come."""

from datetime import datetime

from cmed_model.beds import in_beds
from cmed_model.closures import closure_of
from cmed_model.ledger import Ledger
from cmed_model.situation import Situation
from cmed_schemas.base import region_of
from cmed_schemas.base_hospital import BaseActivated
from cmed_schemas.net_control import CountsRequested
from cmed_schemas.triage import Tally


def asked_for_counts(situation: Situation) -> list[str]:
    """This region's alerted emergency departments that are open and are not being emptied."""
    incident = situation.incident
    emptied = incident.evacuation and incident.evacuation.origin
    return [
        hospital
        for hospital in incident.alerted
        if not (region_of(hospital) or hospital == emptied)
        and not (situation.directory.is_participant(hospital) or closure_of(situation, hospital))
    ]


def counts_due(situation: Situation) -> dict[str, datetime]:
    """For each hospital whose counts are awaited, when they are late."""
    incident, timers, ledger = situation.incident, situation.region.timers, Ledger(situation)
    fresh = {hospital: entry for entry in situation.all(CountsRequested) for hospital in entry.fact.hospitals}
    wanted, due = incident.wants_counts and not has_enough(situation), {}
    for hospital in asked_for_counts(situation) if wanted or fresh else ():
        report, asked = ledger.report(hospital), fresh.get(hospital)
        if asked and (report is None or report.event.time < asked.event.time):
            due[hospital] = situation.after(asked, timers.fresh_counts_within)
        elif report is None and wanted:
            due[hospital] = incident.alerted[hospital] + incident.lasting(timers.capacity_within)
    return due


def polled_room(situation: Situation) -> Tally:
    ledger = Ledger(situation)
    rooms = (ledger.room(each) for each in situation.hospitals() if not closure_of(situation, each.id))
    return Tally.sum(filter(None, rooms))


def has_enough(situation: Situation) -> bool:
    """A base hospital polls only until those that have answered can take everyone."""
    activation, size_up = situation.last(BaseActivated), situation.incident.size_up
    if activation is None:
        return False
    triage = size_up.triage or Tally(red=activation.fact.immediate or 0)
    if not (size_up.patients or size_up.triage):
        return False
    room, living = polled_room(situation), max(size_up.patients or 0, triage.total) - triage.black
    # A place for a worse category will do for a lesser one, and not the other way round.
    worst = in_beds(triage, room).red
    return room.red >= worst and room.red + room.yellow >= worst + triage.yellow and room.living >= living > 0
