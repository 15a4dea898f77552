"""The units that have come to the scene."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime

from cmed_model.context import QueryContext, sharing_beds
from cmed_model.history import NOTHING, Changes, Entry, Fold, Order
from cmed_model.incident import Incident
from cmed_model.trips import unit_key
from cmed_schemas.features.resources.deployments import Step
from cmed_schemas.features.resources.task_forces import TaskForceProgressed
from cmed_schemas.features.staging import UnitAssigned, UnitCalledUp, UnitCheckedIn, UnitReleased, UnitState
from cmed_schemas.features.trips.events import UnitDeparted
from cmed_schemas.messages import Fact

AWAY = {UnitState.TRANSPORTING, UnitState.RELEASED}
_LEADS_TO = {
    UnitAssigned: UnitState.ASSIGNED,
    UnitCalledUp: UnitState.LOADING,
    UnitReleased: UnitState.RELEASED,
    UnitDeparted: UnitState.TRANSPORTING,
}


@dataclass(slots=True)
class StagedUnit:
    entered: UnitCheckedIn
    in_at: datetime
    state: UnitState = UnitState.WAITING
    out_at: datetime | None = None
    assignments: list[str] = field(default_factory=list)
    moved_to: str | None = None
    is_last_trip: bool = False
    """Its task force was released while it carried patients."""


class Staging(Fold):
    """One incident's own entries. `staged` also knows where a unit has been since."""

    def __init__(self) -> None:
        self.seen: dict[str, Order] = {}
        """When each unit last checked in, or left with patients."""
        self._task_forces: dict[str, tuple[str, ...]] = {}
        self.units: dict[str, StagedUnit] = {}
        """In the order that they last came in."""

    def apply(self, entry: Entry[Fact]) -> Changes:
        if isinstance(fact := entry.fact, UnitCheckedIn | UnitDeparted):
            self.seen[unit_key(fact.unit)] = max(entry.order, self.seen.get(unit_key(fact.unit), entry.order))
        match fact:
            case TaskForceProgressed(step=Step.RELEASED):
                self._release(fact, entry.event.at)
            case TaskForceProgressed() if fact.units:
                self._task_forces[fact.asset] = fact.units
            case UnitCheckedIn():
                before = self.units.pop(unit_key(fact.unit), None)
                self.units[unit_key(fact.unit)] = StagedUnit(
                    fact, entry.event.at, assignments=before.assignments if before else []
                )
            case UnitAssigned() | UnitCalledUp() | UnitReleased() | UnitDeparted() if unit := self.find(fact.unit):
                unit.state, unit.out_at = _LEADS_TO[type(fact)], entry.event.at
                if isinstance(fact, UnitAssigned):
                    unit.assignments.append(fact.assignment)
            case _:
                return ("seen",) if isinstance(fact, UnitDeparted) else NOTHING
        return None

    def _release(self, force: TaskForceProgressed, at: datetime) -> None:
        """Its units go home with it, but for those that are carrying patients."""
        members = set(map(unit_key, self._task_forces.pop(force.asset, (force.name,))))
        for key, unit in self.units.items():
            if key in members or unit.entered.sent_by == force.name:
                unit.is_last_trip = True
                if unit.state not in AWAY:
                    unit.state, unit.out_at = UnitState.RELEASED, at

    def find(self, unit: str) -> StagedUnit | None:
        return self.units.get(unit_key(unit))


def other_stagings(context: QueryContext) -> Iterator[tuple[Incident, Staging]]:
    """Of the incidents that share this one's ambulances."""
    for other in (context.of(each) for each in sharing_beds(context) if each != context.incident.id):
        yield other.incident, other.fold(Staging)


def staged(context: QueryContext) -> dict[str, StagedUnit]:
    """By key. A unit is at the incident where it was last seen."""
    own = context.fold(Staging)
    units = dict(own.units)
    for incident, other in other_stagings(context) if units else ():
        for key in units.keys() & other.seen.keys():
            if other.seen[key] > own.seen[key] and units[key].state is not UnitState.RELEASED:
                place, since = incident.size_up.location.text, other.seen[key][0]
                units[key] = replace(units[key], state=UnitState.RELEASED, out_at=since, moved_to=place)
    return units


def staged_ambulances(context: QueryContext) -> int:
    """Those that carry patients: not released, and not given another job."""
    working = (each for each in staged(context).values() if each.state not in {UnitState.RELEASED, UnitState.ASSIGNED})
    return sum(each.entered.unit_class.is_ambulance and not each.is_last_trip for each in working)
