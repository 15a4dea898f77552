"""Fetches driving times in the background and puts them in the log, so that no answer ever waits for the server."""

import time
from collections.abc import Awaitable, Callable, Iterator
from datetime import UTC, datetime

import structlog

from cmed_capability.advice.osrm import NoAnswer, driving_minutes
from cmed_model.context import QueryContext
from cmed_model.journeys import Routes
from cmed_model.scenes import scenes
from cmed_model.state import State
from cmed_schemas.base import Point
from cmed_schemas.features.advice import RoutedLeg, TravelRouted
from cmed_schemas.features.region.file import Osrm
from cmed_schemas.messages import Fact

logger = structlog.get_logger()

REST_SECONDS = 0.5
RETRY_SECONDS = 30.0


def unrouted(context: QueryContext) -> Iterator[tuple[Point, list[Point]]]:
    """Each scene of one incident, with the hospitals that the server has not been asked about from there."""
    known = context.fold(Routes).minutes
    ends = dict.fromkeys(each.location for each in context.hospitals() if each.location)
    for start in dict.fromkeys(each.point for each in scenes(context).values()):
        if start and (missing := [end for end in ends if (start, end) not in known]):
            yield start, missing


class Router:
    def __init__(self, state: State, record: Callable[[str, Fact], Awaitable[None]]) -> None:
        self._state = state
        self._record = record
        self._failed_at: dict[Osrm, float] = {}

    async def catch_up(self) -> float | None:
        """It gives the seconds after which a server that failed is tried again."""
        applied = self._state.directory.applied
        server = applied.fact.region.travel.osrm if applied else None
        if server is None:
            return None
        if (left := self._failed_at.get(server, -RETRY_SECONDS) + RETRY_SECONDS - time.monotonic()) > 0:
            return left
        running = QueryContext(self._state, datetime.now(UTC)).running()
        for incident, start, ends in [(each.incident.id, *legs) for each in running for legs in unrouted(each)]:
            try:
                minutes = await driving_minutes(server, start, ends)
            except NoAnswer as error:
                logger.warning("travel is estimated, for want of the routing server", cause=str(error))
                self._failed_at = {server: time.monotonic()}
                return RETRY_SECONDS
            legs = tuple(RoutedLeg(end=end, minutes=each) for end, each in zip(ends, minutes, strict=True))
            if any(each.id == incident for each in self._state.open_incidents()):
                await self._record(incident, TravelRouted(incident=incident, start=start, legs=legs))
        return None
