"""The participants' evaluations."""

from statistics import fmean

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_schemas.features.paperwork.evaluations import (
    Evaluation,
    EvaluationGiven,
    Evaluations,
    GiveEvaluation,
    ListEvaluations,
    Opinion,
)

_OPINION = set(Opinion.model_fields)


@decides
def give(command: GiveEvaluation, context: CommandContext) -> EvaluationGiven:
    opinion = command.model_dump(include=_OPINION)
    return EvaluationGiven(**opinion, incident=context.incident.id, hospital=context.account.hospital)


def standing(context: QueryContext) -> Evaluations:
    """Second thoughts replace the first, so that nobody counts twice in the average."""
    latest = {
        (each.region, each.event.actor, (each.fact.position or "").casefold()): each
        for each in context.all(EvaluationGiven)
    }
    items = tuple(
        Evaluation(**each.fact.model_dump(include={*_OPINION, "hospital"}), by=each.event.actor, at=each.event.at)
        for each in latest.values()
    )
    return Evaluations(items=items, average=round(fmean(each.rating for each in items), 1) if items else None)


@answers
def view(_query: ListEvaluations, context: QueryContext) -> Evaluations:
    return standing(context)
