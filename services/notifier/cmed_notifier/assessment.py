"""The METHANE report, and operational periods."""

from cmed_core.service import answers, decides
from cmed_model.situation import Decision, Situation
from cmed_notifier.levels import level
from cmed_schemas.assessment import (
    AssessmentView,
    IncidentAssessed,
    Methane,
    PeriodRow,
    PeriodStarted,
    ReportMethane,
    ShowAssessment,
    StartPeriod,
)
from cmed_schemas.attention import Attention
from cmed_schemas.incidents import SizeUp

WARNING_SECONDS = 1800


@decides
def report(command: ReportMethane, decision: Decision) -> IncidentAssessed:
    decision.in_charge()
    incident, before = decision.open_incident(), decision.last(IncidentAssessed)
    standing = before.fact.model_dump(include=set(Methane.model_fields)) if before else {}
    standing |= incident.size_up.model_dump(include=set(SizeUp.model_fields))
    now = (
        standing
        | command.model_dump(exclude={"at", "major", "incident"}, exclude_none=True)
        | {"potential": not command.major}
    )
    return IncidentAssessed(**now, incident=incident.id, level=level(now["patients"]))


@decides
def start_period(command: StartPeriod, decision: Decision) -> PeriodStarted:
    decision.in_charge()
    number = len(decision.all(PeriodStarted)) + 1
    return PeriodStarted(
        incident=decision.open_incident().id, period=number, hours=command.hours, objectives=command.objectives
    )


@answers
def view(_query: ShowAssessment, situation: Situation) -> AssessmentView:
    incident, assessed = situation.incident, situation.last(IncidentAssessed)
    periods = tuple(
        PeriodRow(
            period=entry.fact.period,
            starts_at=entry.event.at,
            ends_at=entry.event.at + incident.lasting(entry.fact.hours * 3600),
            objectives=entry.fact.objectives,
        )
        for entry in situation.all(PeriodStarted)
    )
    attention = []
    if (
        periods
        and incident.is_running
        and situation.has_passed(periods[-1].ends_at - incident.lasting(WARNING_SECONDS))
    ):
        ends = situation.region.clock(periods[-1].ends_at)
        attention.append(
            Attention.to(
                StartPeriod, "period", f"Operational period {len(periods)} ends at {ends}. Begin the next, or close."
            )
        )
    return AssessmentView(
        methane=assessed and Methane.model_validate(assessed.fact.model_dump()),
        reported_at=assessed and assessed.event.at,
        items=periods,
        attention=tuple(attention),
        offers=situation.offers(ReportMethane, StartPeriod),
    )
