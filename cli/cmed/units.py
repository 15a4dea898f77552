"""Finds a trip by its unit, since people know "Medic 7" and not a trip's id."""

from cmed.client import Client
from cmed_schemas.features.trips.views import TripRow, TripState, TripsView
from cmed_schemas.messages import Request
from cmed_schemas.problems import NotFound
from cmed_schemas.words import suggestion


def refers_to_a_trip(request: type[Request]) -> bool:
    """A departure's optional `trip` names a new one instead."""
    return "trip" in request.model_fields and request.model_fields["trip"].is_required()


async def find_trip(client: Client, incident: str, trip_or_unit: str) -> TripRow:
    """The trip with this id, else the unit's latest, preferring one that is still en route."""
    trips = TripsView.model_validate(await client.ask("trips", {"incident": incident})).items
    named = [trip for trip in trips if trip.id == trip_or_unit]
    named = named or [trip for trip in trips if _spoken(trip.unit) == _spoken(trip_or_unit)]
    if not named:
        near = suggestion(trip_or_unit, (trip.unit for trip in trips))
        raise NotFound(f"No trip or unit of this incident is called {trip_or_unit}.{near}")
    return ([trip for trip in named if trip.state is TripState.EN_ROUTE] or named)[-1]


def _spoken(unit: str) -> str:
    return "".join(unit.casefold().replace("-", " ").split())
