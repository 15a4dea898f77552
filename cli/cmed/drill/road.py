"""What follows a departure by itself: the hospital hears of it, and the vehicle arrives after its travel time."""

from collections.abc import Awaitable, Callable
from functools import partial

from cmed.drill.cast import CONTROL, Cast
from cmed.drill.clock import Clock
from cmed.drill.cues import Cue
from cmed_schemas.features.trips.events import UnitDeparted, UnitRedirected
from cmed_schemas.features.trips.views import TripRow, TripState, TripsView
from cmed_schemas.messages import Event

SECONDS_TO_HEAR = 20
MINUTES_WITHOUT_COORDINATES = 10

Leg = UnitDeparted | UnitRedirected


class Road:
    def __init__(self, cast: Cast, clock: Clock, perform: Callable[[Cue], Awaitable[None]]) -> None:
        self._cast = cast
        self._clock = clock
        self._perform = perform

    def notice(self, event: Event) -> None:
        if not isinstance(leg := event.data, Leg):
            return
        minutes = MINUTES_WITHOUT_COORDINATES if leg.travel_minutes is None else leg.travel_minutes
        self._clock.later(SECONDS_TO_HEAR, partial(self._hear, leg))
        self._clock.later(max(minutes * 60, SECONDS_TO_HEAR), partial(self._arrive, leg))

    async def _hear(self, leg: Leg) -> None:
        if trip := await self._still_on(leg):
            unaware = [] if trip.acknowledged else [trip.hospital]
            for hospital in unaware + [each.hospital for each in trip.diverted_from if not each.acknowledged]:
                await self._enter("acknowledge-inbound", hospital, leg)

    async def _arrive(self, leg: Leg) -> None:
        if await self._still_on(leg):
            await self._enter("record-arrival", leg.hospital, leg)

    async def _still_on(self, leg: Leg) -> TripRow | None:
        """The trip, unless it has since been redirected, voided or ended by someone else."""
        control = await self._cast.client(CONTROL)
        asked = {"incident": leg.incident, "hospital": leg.hospital, "state": TripState.EN_ROUTE.value}
        trips = TripsView.model_validate(await control.ask("trips", asked)).items
        return next((trip for trip in trips if (trip.id, trip.hospital) == (leg.trip, leg.hospital)), None)

    async def _enter(self, command: str, hospital: str, leg: Leg) -> None:
        fields = {"incident": leg.incident, "trip": leg.trip}
        await self._perform(Cue(self._cast.part(hospital), command, fields, unit=leg.unit))
