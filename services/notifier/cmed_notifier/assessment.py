"""The METHANE report, and operational periods."""

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_notifier.incidents.levels import level
from cmed_schemas.attention import Attention
from cmed_schemas.features.assessment import (
    AssessmentView,
    IncidentAssessed,
    Methane,
    PeriodRow,
    PeriodStarted,
    ReportMethane,
    ShowAssessment,
    StartPeriod,
)
from cmed_schemas.features.incidents.declaring import SizeUp

WARNING_SECONDS = 1800


@decides
def report(command: ReportMethane, context: CommandContext) -> IncidentAssessed:
    context.in_charge()
    incident, before = context.open_incident(), context.last(IncidentAssessed)
    standing = before.fact.model_dump(include=set(Methane.model_fields)) if before else {}
    standing |= incident.size_up.model_dump(include=set(SizeUp.model_fields))
    now = (
        standing
        | command.model_dump(exclude={"at", "major", "incident"}, exclude_none=True)
        | {"potential": not command.major}
    )
    return IncidentAssessed(**now, incident=incident.id, level=level(now["patients"]))


@decides
def start_period(command: StartPeriod, context: CommandContext) -> PeriodStarted:
    context.in_charge()
    number = len(context.all(PeriodStarted)) + 1
    return PeriodStarted(
        incident=context.open_incident().id, period=number, hours=command.hours, objectives=command.objectives
    )


@answers
def view(_query: ShowAssessment, context: QueryContext) -> AssessmentView:
    incident, assessed = context.incident, context.last(IncidentAssessed)
    periods = tuple(
        PeriodRow(
            period=entry.fact.period,
            starts_at=entry.event.at,
            ends_at=entry.event.at + incident.lasting(entry.fact.hours * 3600),
            objectives=entry.fact.objectives,
        )
        for entry in context.all(PeriodStarted)
    )
    attention = []
    if periods and incident.is_running and context.has_passed(periods[-1].ends_at - incident.lasting(WARNING_SECONDS)):
        ends = context.region.clock(periods[-1].ends_at)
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
        offers=context.offers(ReportMethane, StartPeriod),
    )
