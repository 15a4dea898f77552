"""The units that have come to the scene."""

from dataclasses import dataclass, field
from datetime import datetime

from cmed_model.history import Entry, Fold
from cmed_schemas.messages import Fact
from cmed_schemas.staging import UnitAssigned, UnitCalledUp, UnitCheckedIn, UnitReleased, UnitState
from cmed_schemas.trips import UnitDeparted

_LEADS_TO = {
    UnitAssigned: UnitState.ASSIGNED,
    UnitCalledUp: UnitState.LOADING,
    UnitReleased: UnitState.RELEASED,
    UnitDeparted: UnitState.TRANSPORTING,
}


def unit_key(unit: str) -> str:
    """Medic 7, medic-7 and MEDIC7 are one unit."""
    return "".join(letter for letter in unit.casefold() if letter.isalnum()) or unit


@dataclass(slots=True)
class StagedUnit:
    entered: UnitCheckedIn
    in_at: datetime
    state: UnitState = UnitState.WAITING
    out_at: datetime | None = None
    assignments: list[str] = field(default_factory=list)


class Staging(Fold):
    def __init__(self) -> None:
        self.units: dict[str, StagedUnit] = {}
        """In the order that they last came in."""

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case UnitCheckedIn():
                before = self.units.pop(unit_key(fact.unit), None)
                self.units[unit_key(fact.unit)] = StagedUnit(
                    fact, entry.event.at, assignments=before.assignments if before else []
                )
            case UnitAssigned() | UnitCalledUp() | UnitReleased() | UnitDeparted() if unit := self.find(fact.unit):
                unit.state, unit.out_at = _LEADS_TO[type(fact)], entry.event.at
                if isinstance(fact, UnitAssigned):
                    unit.assignments.append(fact.assignment)

    def find(self, unit: str) -> StagedUnit | None:
        return self.units.get(unit_key(unit))

    def ambulances(self) -> int:
        """Those that carry patients: not released, and not given another job."""
        working = (each for each in self.units.values() if each.state not in {UnitState.RELEASED, UnitState.ASSIGNED})
        return sum(each.entered.unit_class.is_ambulance for each in working)
