"""An incident: what it is, whom it alerted, and whether it is open."""

from datetime import datetime, timedelta
from typing import cast

from cmed_model.history import Entry, Fold
from cmed_schemas.incidents import (
    IncidentClosed,
    IncidentDeclared,
    IncidentSummary,
    SizeUp,
    SizeUpFact,
    Status,
)
from cmed_schemas.messages import Fact, Mode


class Incident(Fold):
    declaration: Entry[IncidentDeclared]
    size_up: SizeUpFact

    def __init__(self) -> None:
        self.exists = False
        self.closing: Entry[IncidentClosed] | None = None
        self.alerted: dict[str, datetime] = {}
        """When each hospital was alerted. Clocks run from the recorded time, since no alert went out before it."""

    def apply(self, entry: Entry[Fact]) -> None:
        fact = entry.fact
        if isinstance(fact, IncidentDeclared):
            self.exists, self.declaration = True, cast("Entry[IncidentDeclared]", entry)
        if isinstance(fact, SizeUpFact):
            self.size_up = fact
            for hospital in fact.alerted:
                self.alerted.setdefault(hospital, entry.event.time)
        elif isinstance(fact, IncidentClosed):
            self.closing = cast("Entry[IncidentClosed]", entry)

    @property
    def id(self) -> str:
        return self.declaration.key

    @property
    def mode(self) -> Mode:
        return self.declaration.fact.mode

    @property
    def is_open(self) -> bool:
        return self.exists and self.closing is None

    @property
    def is_running(self) -> bool:
        """Whether its clocks run."""
        return self.is_open and not self.declaration.fact.past

    @property
    def is_real(self) -> bool:
        """Whether it uses the real beds and closures. Any other incident has its own."""
        return self.exists and self.mode is Mode.ACTUAL and not self.declaration.fact.past

    def lasting(self, seconds: float) -> timedelta:
        """How long so many seconds take at this incident's speed."""
        return timedelta(seconds=seconds / self.declaration.fact.speed)

    def summary(self) -> IncidentSummary:
        declared = self.declaration.fact
        return IncidentSummary(
            **{field: getattr(self.size_up, field) for field in SizeUp.model_fields},
            id=self.id,
            mode=self.mode,
            status=Status.OPEN if self.is_open else Status.CLOSED,
            level=self.size_up.level,
            declared_at=self.declaration.event.at,
            declared_by=self.declaration.event.actor,
            closed_at=self.closing.event.at if self.closing else None,
            alerted=tuple(self.alerted),
            on_air=declared.on_air,
            speed=declared.speed,
            past=declared.past,
        )
