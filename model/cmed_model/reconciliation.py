"""Whether the scene, Net Control and each hospital agree on who went where."""

from collections.abc import Iterator

from cmed_model.census import Census
from cmed_model.ledger import Ledger
from cmed_model.situation import Situation
from cmed_schemas.region import Hospital
from cmed_schemas.triage import Tally
from cmed_schemas.trips import ReconciliationRow
from cmed_schemas.words import listed


def reconcile(situation: Situation) -> list[ReconciliationRow]:
    """A row for every hospital, alphabetical by name."""
    ledger = Ledger(situation)
    return [_row(hospital, ledger) for hospital in situation.hospitals(ledger.trips.hospitals())]


def _row(hospital: Hospital, ledger: Ledger) -> ReconciliationRow:
    census, totals = ledger.census(hospital.id), ledger.trips.totals.get(hospital.id)
    reported = totals.fact.counts if totals else None
    still_out = [trip.load.unit for trip in ledger.trips.to(hospital.id) if trip.arrival is None]
    gaps = tuple(_gaps(still_out, census, reported))
    return ReconciliationRow(
        hospital=hospital.id,
        name=hospital.name,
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
