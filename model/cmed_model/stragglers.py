"""Units that are on the road though their incident has closed."""

from collections.abc import Callable
from datetime import datetime, timedelta

from cmed_model.history import History
from cmed_model.incident import Incident
from cmed_model.trips import Trips

AWAITED_FOR = timedelta(hours=2)
"""A unit that left before the closing is then taken for one whose arrival nobody recorded."""


def still_expecting(history: History, has_passed: Callable[[datetime], bool]) -> set[str]:
    """The hospitals that such a unit is bound for."""
    incident = history.fold(Incident)
    late = set(incident.late_trips.values())
    if not incident.closing or incident.merged_into or has_passed(incident.closing.event.time + AWAITED_FOR):
        return late
    return late | {trip.hospital for trips in history.fold(Trips).on_the_road.values() for trip in trips.values()}
