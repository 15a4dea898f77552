"""What those who took part thought of an incident."""

from datetime import datetime
from typing import Annotated

from pydantic import Field

from cmed_schemas.access import RESPONDERS
from cmed_schemas.base import LoggedHospital, Model, Numeric, OptionalLabel, OptionalText
from cmed_schemas.messages import (
    Afterthought,
    IncidentCommand,
    IncidentQuery,
    Names,
    Scope,
    View,
    command,
    event,
    query,
)

BEST = 5


class Opinion(Model):
    rating: Annotated[int, Field(ge=1, le=BEST), Numeric]
    """How well it went, from 1 (badly) to 5 (very well)."""
    position: OptionalLabel = None
    """The part that you played. It tells apart those who share an account."""
    went_well: OptionalText = None
    to_improve: OptionalText = None


@event("evaluation.given")
class EvaluationGiven(Opinion, Afterthought):
    """A participant said how the incident went."""

    hospital: LoggedHospital | None = None

    @property
    def scope(self) -> Scope:
        return Scope(self.incident, self.hospital)

    def describe(self, name: Names) -> str:
        who = self.position or (name(self.hospital) if self.hospital else "A participant")
        return f"{who} gave an evaluation: {self.rating} of {BEST}."


@command("give-evaluation", by=RESPONDERS, yields=EvaluationGiven)
class GiveEvaluation(Opinion, IncidentCommand):
    """Say how it went, before or after the closing. Every reader of the incident sees it, so name no patient."""


class Evaluation(Opinion):
    by: str
    hospital: str | None
    at: datetime


class Evaluations(View):
    items: tuple[Evaluation, ...]
    average: float | None


@query("evaluations", "GET /incidents/{incident}/evaluations", answer=Evaluations)
class ListEvaluations(IncidentQuery):
    """The latest evaluation from each account and position."""
