"""Which hospitals are closed."""

from datetime import datetime

from cmed_model import keys
from cmed_model.history import Entry, Fold, later
from cmed_model.situation import Situation
from cmed_schemas.capacity import Closure, ClosureFact, HospitalClosed, HospitalStatus
from cmed_schemas.messages import Fact
from cmed_schemas.region import Hospital


class Closures(Fold):
    """Folded from a hospital's key for real closures, and from a drill's for its own."""

    def __init__(self) -> None:
        self.last: dict[str, Entry[ClosureFact]] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        if isinstance(entry.fact, ClosureFact):
            self.last[entry.fact.hospital] = later(self.last.get(entry.fact.hospital), entry)

    def of(self, hospital: str, now: datetime) -> Closure | None:
        entry = self.last.get(hospital)
        if entry is None or not isinstance(fact := entry.fact, HospitalClosed) or (fact.until and fact.until <= now):
            return None
        return Closure(reason=fact.reason, by=entry.event.actor, since=entry.event.at, until=fact.until)


def key_of_closures(situation: Situation, hospital: str) -> str:
    if situation.about is None or situation.incident.is_real:
        return keys.closures_key(situation.state.region, hospital)
    return situation.incident.id


def closure_of(situation: Situation, hospital: str) -> Closure | None:
    history = situation.state.histories.get(key_of_closures(situation, hospital))
    return history.fold(Closures).of(hospital, situation.now) if history else None


def status_of(hospital: Hospital, situation: Situation) -> HospitalStatus:
    closure = closure_of(situation, hospital.id)
    return HospitalStatus(hospital=hospital.id, name=hospital.name, closed=closure is not None, closure=closure)
