"""Which triage categories an incident shows."""

from cmed_model.context import QueryContext, sharing_beds
from cmed_model.history import NOTHING, Changes, Entry, Fold
from cmed_schemas.features.region.file import Region
from cmed_schemas.messages import Fact
from cmed_schemas.patients import Casualty
from cmed_schemas.triage import FOUR_COLORS, Category, Tally


class _Gray(Fold):
    def __init__(self) -> None:
        self.is_used = False

    def apply(self, entry: Entry[Fact]) -> Changes:
        if self.is_used or not any(map(_is_gray, vars(entry.fact).values())):
            return NOTHING
        self.is_used = True
        return None


def _is_gray(value: object) -> bool:
    if isinstance(value, Tally):
        return value.gray > 0
    if isinstance(value, dict | tuple):
        return any(map(_is_gray, value.values() if isinstance(value, dict) else value))
    return value.category is Category.GRAY if isinstance(value, Casualty) else _has_gray_triage(value)


def _has_gray_triage(value: object) -> bool:
    return isinstance(triage := getattr(value, "triage", None), Tally) and triage.gray > 0


def categories(region: Region, context: QueryContext | None = None) -> tuple[Category, ...]:
    """Gray is among them where the region says so, or once it is entered in any incident that shares these beds."""
    return tuple(Category) if region.gray or (context and _uses_gray(context)) else FOUR_COLORS


def _uses_gray(context: QueryContext) -> bool:
    return any(context.state.history(each).fold(_Gray).is_used for each in sharing_beds(context))


def asked_of_hospitals(region: Region, context: QueryContext | None = None) -> tuple[Category, ...]:
    """Room for the dead is asked for only where the region's plan has that."""
    shown = categories(region, context)
    return tuple(each for each in shown if each is not Category.BLACK or region.capacity_for_the_dead)
