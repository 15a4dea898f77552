"""From a fact to the event that the log keeps."""

import uuid
from datetime import datetime, timedelta

from cmed_model.context import CommandContext
from cmed_model.incident import Incident
from cmed_model.state import State
from cmed_schemas.access import SYSTEM
from cmed_schemas.features.incidents.corrections import IncidentReclassified, IncidentReopened
from cmed_schemas.features.incidents.declaring import IncidentDeclared
from cmed_schemas.messages import Event, Fact, Mode

TICK = timedelta(microseconds=1)


def moment(state: State, key: str, clock: datetime) -> datetime:
    """The clock's time, but after the key's last event: centers' clocks differ, and beds are counted by time."""
    entries = state.history(key).entries
    return max(clock, entries[-1].event.time + TICK) if entries else clock


def envelop(fact: Fact, state: State, now: datetime, context: CommandContext | None = None) -> Event:
    scope = fact.scope
    incident = state.history(scope.incident or "").fold(Incident)
    standing = incident.mode if incident.exists else Mode.ACTUAL
    return Event(
        id=str(uuid.uuid4()),
        source=f"/regions/{state.region}",
        type=fact.event_type,
        subject=scope.incident or scope.hospital or state.region,
        time=now,
        mode=fact.mode if isinstance(fact, IncidentDeclared | IncidentReclassified) else standing,
        actor=(context.account if context else SYSTEM).name,
        at=context.at if context else now,
        late=incident.closing is not None and not isinstance(fact, IncidentReopened),
        idempotencykey=context.idempotency_key if context else None,
        bodyhash=context.body_hash if context else None,
        data=fact,
    )
