"""Which entries no longer count. What was said of a trip falls with its departure, and stands again with it."""

from cmed_model.context import QueryContext
from cmed_model.history import Entry
from cmed_model.trips import Trips
from cmed_schemas.features.trips.events import TripFact, UnitDeparted
from cmed_schemas.messages import Fact


def is_struck(entry: Entry[Fact], context: QueryContext) -> bool:
    return entry.event.id in context.history.voided or fell_with_its_trip(entry, context)


def fell_with_its_trip(entry: Entry[Fact], context: QueryContext) -> bool:
    fact, history = entry.fact, context.history
    if (
        not isinstance(fact, TripFact)
        or isinstance(fact, UnitDeparted)
        or fact.trip in history.fold(Trips, fact.trip).by_id
    ):
        return False
    voided_since = (history.find(each) for each, void in history.voided.items() if void.seq > entry.seq)
    return any(each and isinstance(each.fact, UnitDeparted) and each.fact.trip == fact.trip for each in voided_since)
