"""The participants' evaluations."""

from statistics import fmean

from cmed_core.service import answers, decides
from cmed_model.situation import Decision, Situation
from cmed_schemas.evaluations import Evaluation, EvaluationGiven, Evaluations, GiveEvaluation, ListEvaluations, Opinion

_OPINION = set(Opinion.model_fields)


@decides
def give(command: GiveEvaluation, decision: Decision) -> EvaluationGiven:
    opinion = command.model_dump(include=_OPINION)
    return EvaluationGiven(**opinion, incident=decision.incident.id, hospital=decision.account.hospital)


def standing(situation: Situation) -> Evaluations:
    """Second thoughts replace the first, so that nobody counts twice in the average."""
    latest = {
        (each.region, each.event.actor, (each.fact.position or "").casefold()): each
        for each in situation.all(EvaluationGiven)
    }
    items = tuple(
        Evaluation(**each.fact.model_dump(include={*_OPINION, "hospital"}), by=each.event.actor, at=each.event.at)
        for each in latest.values()
    )
    return Evaluations(items=items, average=round(fmean(each.rating for each in items), 1) if items else None)


@answers
def view(_query: ListEvaluations, situation: Situation) -> Evaluations:
    return standing(situation)
