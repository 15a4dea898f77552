"""Whether the scene, Net Control and each hospital agree on who went where."""

from collections.abc import Iterator

from cmed_model.census import Census
from cmed_model.context import QueryContext, cached
from cmed_model.ledger import Ledger, hospitals_involved
from cmed_model.trips import Trips
from cmed_schemas.features.trips.views import ReconciliationRow
from cmed_schemas.triage import Tally
from cmed_schemas.words import listed


def reconcile(context: QueryContext) -> list[ReconciliationRow]:
    """A row for every hospital, alphabetical by name."""
    return [_row(context, hospital.id) for hospital in hospitals_involved(context)]


@cached
def _row(context: QueryContext, hospital: str) -> ReconciliationRow:
    trips = context.fold(Trips, hospital)
    census, totals = Ledger(context).census(hospital), trips.totals.get(hospital)
    reported = totals.fact.counts if totals else None
    still_out = [trip.load.unit for trip in trips.to(hospital) if trip.arrival is None]
    gaps = tuple(_gaps(still_out, census, reported))
    return ReconciliationRow(
        hospital=hospital,
        name=context.directory.name(hospital),
        sent=census.sent,
        transferred_out=census.transferred_out,
        en_route=census.en_route,
        walk_ins=census.walked_in,
        received=census.received,
        reported=reported,
        balanced=not gaps,
        gaps=gaps,
    )


def _gaps(still_out: list[str], census: Census, reported: Tally | None) -> Iterator[str]:
    """A hospital's total is true with or without those whom it sent on."""
    received = census.received
    if still_out:
        yield f"{listed(still_out)} left and {'has' if len(still_out) == 1 else 'have'} not arrived"
    if reported is None:
        if any(received.present()):
            yield "it has not given its totals"
        return
    for category, difference in (reported - received).present():
        if 0 < difference <= census.transferred_out[category]:
            continue
        cause = "a walk-in or a trip may be unrecorded" if difference > 0 else "check its count and the arrivals"
        yield f"it counts {reported[category]} {category} and the log has {received[category]}, so {cause}"
