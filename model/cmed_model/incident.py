"""An incident: what it is, whom it alerted, and whether it is open."""

from datetime import datetime, timedelta
from typing import cast

from cmed_model.history import Entry, Fold, later
from cmed_schemas.base import region_of
from cmed_schemas.incidents import (
    IncidentClosed,
    IncidentDeclared,
    IncidentSummary,
    SizeUp,
    SizeUpFact,
    Status,
)
from cmed_schemas.messages import Fact, Mode
from cmed_schemas.neighbours import AidAccepted, AidDeclined, AidFact
from cmed_schemas.trips import TripFact


class Incident(Fold):
    declaration: Entry[IncidentDeclared]
    size_up: SizeUpFact

    def __init__(self) -> None:
        self.exists = False
        self.closing: Entry[IncidentClosed] | None = None
        self.alerted: dict[str, datetime] = {}
        """When each hospital was alerted. Clocks run from the recorded time, since no alert went out before it."""
        self.aid: dict[str, Entry[AidFact]] = {}
        """The last word between the region in charge and each that it asked."""
        self.regions: set[str] = set()
        """Those whose beds it uses. This region is ""."""

    def apply(self, entry: Entry[Fact]) -> None:
        fact = entry.fact
        if isinstance(fact, IncidentDeclared):
            self.exists, self.declaration = True, cast("Entry[IncidentDeclared]", entry)
        if isinstance(fact, SizeUpFact | AidAccepted):
            self.regions.add(entry.neighbour)
            for hospital in fact.alerted:
                self.alerted.setdefault(hospital, entry.event.time)
        match fact:
            case SizeUpFact():
                self.size_up = fact
            case TripFact():
                self.regions.add(region_of(fact.hospital))
            case IncidentClosed():
                self.closing = cast("Entry[IncidentClosed]", entry)
            case AidFact():
                self.aid[fact.region] = later(self.aid.get(fact.region), entry)
                for hospital in fact.stood_down if isinstance(fact, AidDeclined) else ():
                    self.alerted.pop(hospital, None)

    @property
    def id(self) -> str:
        return self.declaration.key

    @property
    def neighbour(self) -> str:
        """The region in charge, or "" if that is this one."""
        return self.declaration.neighbour

    def concerns(self, region: str) -> bool:
        """Whether this region, whose id is given, is in charge, takes part, or has yet to answer."""
        asked = self.aid.get(region)
        return "" in self.regions or (asked is not None and not isinstance(asked.fact, AidDeclined))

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
            neighbour=self.neighbour or None,
        )
