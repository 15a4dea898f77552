"""Which hospitals are closed."""

from cmed_model import keys
from cmed_model.context import QueryContext, cached
from cmed_model.history import NOTHING, Changes, Entry, Fold, its_hospital, later
from cmed_schemas.features.capacity import Closure, ClosureFact, HospitalClosed, HospitalStatus
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.messages import Fact


class Closures(Fold):
    """Folded from a hospital's key for real closures, and from a drill's for its own."""

    def __init__(self) -> None:
        self.last: dict[str, Entry[ClosureFact]] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        if not isinstance(entry.fact, ClosureFact):
            return NOTHING
        self.last[entry.fact.hospital] = later(self.last.get(entry.fact.hospital), entry)
        return its_hospital(entry)


def key_of_closures(context: QueryContext, hospital: str) -> str:
    if context.about is None or context.incident.is_real:
        return keys.closures_key(context.state.region, hospital)
    return context.incident.id


@cached
def closure_of(context: QueryContext, hospital: str) -> Closure | None:
    entry = context.state.history(key_of_closures(context, hospital)).fold(Closures, hospital).last.get(hospital)
    if entry is None or not isinstance(fact := entry.fact, HospitalClosed):
        return None
    closure = Closure(reason=fact.reason, by=entry.event.actor, since=entry.event.at, until=fact.until)
    return None if fact.until and context.has_passed(fact.until) else closure


def status_of(hospital: Hospital, context: QueryContext) -> HospitalStatus:
    closure = closure_of(context, hospital.id)
    return HospitalStatus(hospital=hospital.id, name=hospital.name, closed=closure is not None, closure=closure)
