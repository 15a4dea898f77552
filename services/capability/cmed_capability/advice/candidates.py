"""What the ranking is told of a hospital and of the scene."""

from dataclasses import dataclass

from cmed_schemas.features.incidents.declaring import IncidentType
from cmed_schemas.features.region.file import Hospital
from cmed_schemas.triage import NOBODY, Capability, Tally


@dataclass(frozen=True, slots=True)
class Candidate:
    hospital: Hospital
    travel: float | None
    capabilities: frozenset[Capability]
    reported: Tally | None = None
    age: float = 0
    """Minutes since the report or, with none, since the alert."""
    most: Tally = NOBODY
    """The most room that it has reported."""
    ahead: Tally = NOBODY
    """En route, and received since the report."""
    received: Tally = NOBODY
    """Those of `ahead` who are already there."""
    earlier: Tally = NOBODY
    """Received before the report."""
    reported_after: float = 0
    """Minutes from the declaration to the report."""
    mdu: bool = False
    alerted: bool = True


@dataclass(frozen=True, slots=True)
class Scene:
    type: IncidentType = IncidentType.TRAUMA
    estimate: int = 0
    waiting: Tally = NOBODY
    """Everyone whom the fleet has still to carry, this load included."""
    ambulances: int | None = None
    walked_in: int = 0
