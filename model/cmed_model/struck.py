"""Which entries no longer count. What was said of a trip falls with its departure, and stands again with it."""

from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_model.trips import Trips
from cmed_schemas.messages import Fact
from cmed_schemas.trips import TripFact, UnitDeparted


def is_struck(entry: Entry[Fact], situation: Situation) -> bool:
    return entry.event.id in situation.history.voided or fell_with_its_trip(entry, situation)


def fell_with_its_trip(entry: Entry[Fact], situation: Situation) -> bool:
    fact, history = entry.fact, situation.history
    if (
        not isinstance(fact, TripFact)
        or isinstance(fact, UnitDeparted)
        or fact.trip in history.fold(Trips, fact.trip).by_id
    ):
        return False
    voided_since = (history.find(each) for each, void in history.voided.items() if void.seq > entry.seq)
    return any(each and isinstance(each.fact, UnitDeparted) and each.fact.trip == fact.trip for each in voided_since)
