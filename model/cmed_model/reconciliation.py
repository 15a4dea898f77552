"""Whether the scene, Net Control and each hospital agree on who went where."""

from collections.abc import Iterator

from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Tally
from cmed_schemas.trips import ReconciliationRow
from cmed_schemas.words import listed


def reconcile(situation: Situation) -> list[ReconciliationRow]:
    """A row for every hospital, alphabetical by name."""
    trips = situation.fold(Trips)
    return [_row(hospital, trips) for hospital in situation.hospitals(trips.hospitals())]


def _row(hospital: Hospital, trips: Trips) -> ReconciliationRow:
    totals = trips.totals.get(hospital.id)
    reported = totals.fact.counts if totals else None
    received = trips.received(hospital.id)
    still_out = [trip.load.unit for trip in trips.to(hospital.id) if trip.arrival is None]
    gaps = tuple(_gaps(still_out, received, reported))
    return ReconciliationRow(
        hospital=hospital.id,
        name=hospital.name,
        sent=trips.sent_to(hospital.id),
        transferred_out=trips.transferred_out(hospital.id),
        en_route=trips.en_route(hospital.id),
        walk_ins=trips.walked_in(hospital.id),
        received=received,
        reported=reported,
        balanced=not gaps,
        gaps=gaps,
    )


def _gaps(still_out: list[str], received: Tally, reported: Tally | None) -> Iterator[str]:
    if still_out:
        yield f"{listed(still_out)} left and {'has' if len(still_out) == 1 else 'have'} not arrived"
    if reported is None:
        if any(received.present()):
            yield "it has not given its totals"
        return
    for category, difference in (reported - received).present():
        cause = "a walk-in or a trip may be unrecorded" if difference > 0 else "check its count and the arrivals"
        yield f"it counts {reported[category]} {category} and the log has {received[category]}, so {cause}"
