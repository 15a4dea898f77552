"""The region's log: every event, on `log.<region>.<key>.<type>`."""

from collections.abc import Mapping
from typing import Any

import structlog
from pydantic import ValidationError

from cmed_core import metrics
from cmed_core.bus import Bus
from cmed_core.stream import Stored, Stream
from cmed_model.history import Entry
from cmed_schemas.messages import EVENTS, Event, Fact

logger = structlog.get_logger()

REPUBLISHED_ON = "*.*"


class Log:
    def __init__(self, bus: Bus, region: str) -> None:
        self.region = region
        self.stream = Stream(bus, f"cmed-{region}-log")

    def config(self, replicas: int) -> Mapping[str, Any]:
        return {
            "subjects": [f"log.{self.region}.>"],
            "num_replicas": replicas,
            "deny_delete": True,
            "deny_purge": True,
            "republish": {"src": f"log.{self.region}.*.*.*", "dest": "{{wildcard(2)}}.{{wildcard(3)}}"},
        }

    async def append(self, key: str, event: Event, *, after: int) -> Stored:
        """Raise `Conflict` unless `after` is the last sequence that this region wrote under the key."""
        under_key = f"log.{self.region}.{key}"
        subject, payload = f"{under_key}.{event.type}", event.model_dump_json().encode()
        seq = await self.stream.append(subject, payload, expect=(f"{under_key}.>", after))
        metrics.EVENTS.labels(event.type, event.mode).inc()
        return Stored(seq, subject, payload)

    async def under(self, key: str, *, upto: int) -> list[Stored]:
        """What every region wrote under the key."""
        subject = f"log.*.{key}.>"
        last = await self.stream.last(subject)
        return [stored async for stored in self.stream.read(subject, 0, min(last.seq, upto))] if last else []

    def entry(self, stored: Stored) -> Entry[Fact] | None:
        """Read an event. One of a newer release's types is passed over, and one that is broken is set aside."""
        region, key, event_type = address(stored)
        if event_type not in EVENTS:
            return None
        try:
            return Entry(stored.seq, region, key, Event.model_validate_json(stored.payload))
        except ValidationError as error:
            metrics.SET_ASIDE.inc()
            logger.error("an event cannot be read and was set aside", seq=stored.seq, faults=error.error_count())
            return None


def address(stored: Stored) -> tuple[str, str, str]:
    """The region, key and type in a message's subject."""
    _, region, key, event_type = [*stored.subject.split(".", 3), "", ""][:4]
    return region, key, event_type
