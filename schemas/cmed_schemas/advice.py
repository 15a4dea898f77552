"""Where a load should go."""

from cmed_schemas.base import Model, OptionalLabel
from cmed_schemas.messages import IncidentQuery, View, query
from cmed_schemas.patients import Load


class Choice(Model):
    hospital: str
    name: str
    travel_minutes: float | None
    """Null when the scene or the hospital has no coordinates."""
    reasons: tuple[str, ...]
    """Short phrases that can be read over the radio."""


class Exclusion(Model):
    hospital: str
    name: str
    reason: str


class Advice(View):
    items: tuple[Choice, ...]
    excluded: tuple[Exclusion, ...]
    warnings: tuple[str, ...]


@query("recommendations", "POST /incidents/{incident}/recommendations", answer=Advice)
class Recommend(IncidentQuery):
    """Hospitals for one vehicle's load, best first. It records nothing."""

    patients: Load
    scene: OptionalLabel = None
    """Where it leaves from, if the incident has several."""
    by_air: bool = False
    """It goes by helicopter."""
