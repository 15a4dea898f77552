"""Which trailers and task forces are out, and which trailers are out of service."""

from cmed_model.history import NOTHING, Changes, Entry, Fold
from cmed_schemas.features.resources.deployments import Dispatched, Moved, Step
from cmed_schemas.features.resources.task_forces import TaskForceFact
from cmed_schemas.features.resources.trailers import TrailerCleared, TrailerFact, TrailerServiced
from cmed_schemas.messages import Fact

AssetKey = tuple[bool, str]
"""Whether it is a trailer, and its id."""


def asset_key(fact: Moved) -> AssetKey:
    return isinstance(fact, TrailerFact), fact.asset


def is_free_after(fact: Moved) -> bool:
    """A trailer must also clear, since its host may find it unfit."""
    return fact.step in {Step.DECLINED, Step.SILENT, Step.CLEARED} or (
        fact.step is Step.RELEASED and isinstance(fact, TaskForceFact)
    )


class Pool(Fold):
    """Folded from a region's pool for the real ones, and from a drill's key for its own."""

    def __init__(self) -> None:
        self.out: dict[AssetKey, Dispatched] = {}
        self.unfit: dict[str, str] = {}
        """For each trailer that is out of service, why."""
        self.to_restock: dict[str, dict[str, int]] = {}

    def apply(self, entry: Entry[Fact]) -> Changes:
        if not isinstance(fact := entry.fact, Moved | TrailerServiced):
            return NOTHING
        match fact:
            case Dispatched():
                self.out[asset_key(fact)] = fact
            case Moved() if is_free_after(fact):
                self.out.pop(asset_key(fact), None)
            case TrailerServiced(in_service=True):
                self.unfit.pop(fact.asset, None)
                self.to_restock.pop(fact.asset, None)
            case TrailerServiced():
                self.unfit[fact.asset] = fact.reason or "taken out of service"
        if isinstance(fact, TrailerCleared):
            wanting = self.to_restock.setdefault(fact.asset, {})
            for item, number in fact.supplies_used.items():
                wanting[item] = wanting.get(item, 0) + number
            if not fact.in_service:
                self.unfit[fact.asset] = "waiting to be restocked"
        return None
