"""The METHANE report, and the operational periods of a long incident."""

from collections.abc import Iterator
from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import SCENE
from cmed_schemas.attention import ProcedureView
from cmed_schemas.base import Count, Model, Numeric, OptionalLabel, OptionalText
from cmed_schemas.features.incidents.declaring import IncidentType, Location, SizeUpFact
from cmed_schemas.features.region.procedures import Procedure
from cmed_schemas.messages import (
    IncidentCommand,
    IncidentFact,
    IncidentQuery,
    Names,
    Offered,
    Shown,
    command,
    event,
    query,
)
from cmed_schemas.speaking import Net
from cmed_schemas.words import counted, noted


class Methane(Model):
    """What the report adds to the size-up. All of it is read on the air."""

    staging: OptionalLabel = None
    involved: OptionalText = None
    """The vehicles or buildings."""
    hazards: OptionalText = None
    """Present and potential."""
    access: OptionalText = None
    """The best way in, and what to avoid."""
    dead: Count | None = None
    services_present: OptionalText = None
    services_needed: OptionalText = None


@event("incident.assessed")
class IncidentAssessed(SizeUpFact, Methane):
    """A METHANE report. The event holds the whole report and size-up as they now stand."""

    def in_words(self) -> str:
        numbers = [counted(self.patients, "patient")] if self.patients is not None else []
        numbers += [f"{self.dead} dead"] if self.dead else []
        return "".join(
            [
                "Potential major incident." if self.potential else "Major incident declared.",
                noted("Location", self.location.text) + noted("Staging", self.staging),
                noted("Type", ", ".join(filter(None, [self.type, self.involved]))),
                noted("Hazards", self.hazards) + noted("Access", self.access) + noted("Numbers", ", ".join(numbers)),
                noted("On scene", self.services_present) + noted("Still needed", self.services_needed),
            ]
        )

    def describe(self, _name: Names) -> str:
        return f"METHANE report. {self.in_words()}"

    def spoken(self, _net: Net) -> Iterator[str]:
        yield f"All stations, a METHANE report. {self.in_words()}"


@event("incident.extended")
class PeriodStarted(IncidentFact):
    """An operational period began, which makes the incident level 6."""

    alerts = True

    period: int
    hours: float
    objectives: str | None = None

    def describe(self, _name: Names) -> str:
        period = f"operational period {self.period}, of {counted(self.hours, 'hour')}"
        return f"Level 6: {period}.{noted('Objectives', self.objectives)}"

    def spoken(self, _net: Net) -> Iterator[str]:
        yield "All stations, this is a level 6 incident."
        yield f"Operational period {self.period} begins, for {counted(self.hours, 'hour')}."


@command("report-methane", by=SCENE, yields=IncidentAssessed)
class ReportMethane(IncidentCommand, Methane):
    """Give the first unit's size-up. What is left out stays as it was."""

    offered = Offered(Procedure.METHANE, rank=1)

    major: bool = True
    """False leaves it a potential incident."""
    location: Location | None = None
    type: IncidentType | None = None
    patients: Count | None = None


@command("start-period", by=SCENE, yields=PeriodStarted)
class StartPeriod(IncidentCommand):
    """Begin the next operational period of a long incident."""

    offered = Offered(Procedure.METHANE, rank=2)

    hours: Annotated[float, Field(ge=1, le=168), Numeric] = 12
    objectives: OptionalText = None


class PeriodRow(Model):
    period: int
    starts_at: datetime
    ends_at: datetime
    objectives: str | None


class AssessmentView(ProcedureView):
    methane: Methane | None
    reported_at: datetime | None
    items: tuple[PeriodRow, ...]


@query("assessment", "GET /incidents/{incident}/assessment", answer=AssessmentView)
class ShowAssessment(IncidentQuery):
    """The METHANE report, and the operational periods."""

    shown = Shown(rank=9, after=(IncidentAssessed, PeriodStarted))
