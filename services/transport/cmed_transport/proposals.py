"""Agreeing on a destination before a unit leaves."""

from collections.abc import Iterator

from cmed_core.service import answers, decides
from cmed_model.closures import closure_of
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry, Fold
from cmed_model.trips import unit_key
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.net_control import Decider, DeciderSet
from cmed_schemas.features.proposals import (
    AnswerProposal,
    DestinationProposed,
    ListProposals,
    ProposalAnswered,
    ProposalRow,
    ProposalsView,
    ProposeDestination,
)
from cmed_schemas.features.trips.events import UnitDeparted
from cmed_schemas.messages import Fact
from cmed_schemas.problems import Invalid, NotFound, Refused
from cmed_schemas.triage import Counts


class Proposals(Fold):
    """One for each unit that has not left. A newer one replaces it."""

    def __init__(self) -> None:
        self.by_unit: dict[str, ProposalRow] = {}

    def apply(self, entry: Entry[Fact]) -> None:
        match fact := entry.fact:
            case DestinationProposed():
                self.by_unit[unit_key(fact.unit)] = ProposalRow(
                    **fact.model_dump(exclude={"incident", "proposal"}),
                    id=fact.proposal,
                    destination=None,
                    concurred=False,
                    reason=None,
                    at=entry.event.time,
                )
            case ProposalAnswered() if (row := self.by_unit.get(unit_key(fact.unit))) and row.id == fact.proposal:
                answer = fact.model_dump(include={"destination", "concurred", "reason"})
                self.by_unit[unit_key(fact.unit)] = row.model_copy(update=answer)
            case UnitDeparted():
                self.by_unit.pop(unit_key(fact.unit), None)


@decides
def propose(command: ProposeDestination, context: CommandContext) -> DestinationProposed:
    decider = context.last(DeciderSet)
    if command.hospital is None and not (decider and decider.fact.decider is Decider.NET_CONTROL):
        raise Refused("The scene chooses destinations. Name a hospital, or pass that to Net Control with set-decider.")
    return DestinationProposed(
        incident=context.incident.id,
        proposal=context.new_id("proposal"),
        unit=command.unit,
        patients=command.patients,
        counts=Counts.of(patient.category for patient in command.patients),
        proposed=command.hospital and context.directory.hospital(command.hospital).id,
    )


@decides
def answer(command: AnswerProposal, context: CommandContext) -> ProposalAnswered:
    waiting = context.fold(Proposals).by_unit
    row = next((each for each in waiting.values() if command.proposal in {each.id, each.unit}), None)
    if row is None:
        raise NotFound(f"There is no proposal {command.proposal}. If its unit has left, redirect the unit instead.")
    if (named := command.hospital or row.proposed) is None:
        raise Invalid.field("hospital", f"is required, since the scene asked where {row.unit} should go.")
    hospital = context.directory.hospital(named)
    if not command.reason:
        if closure := closure_of(context, hospital.id):
            raise Refused(
                f"{hospital.name} is closed: {closure.reason}. Name another, or give a reason.", needs_reason=True
            )
        if (evacuation := context.incident.evacuation) and evacuation.origin == hospital.id:
            raise Refused(f"{hospital.name} is being evacuated. Name another, or give a reason.", needs_reason=True)
        if row.proposed not in {None, hospital.id}:
            raise Refused("Give the scene the reason for another hospital.", needs_reason=True)
    return ProposalAnswered(
        incident=context.incident.id,
        proposal=row.id,
        unit=row.unit,
        destination=hospital.id,
        concurred=hospital.id == row.proposed,
        reason=command.reason,
    )


def disagreement(unit: str, hospital: str, context: CommandContext) -> Iterator[str]:
    row = context.fold(Proposals).by_unit.get(unit_key(unit))
    if row and row.destination not in {None, hospital}:
        yield f"Net Control had named {context.directory.name(row.destination or '')}."


@answers
def view(_query: ListProposals, context: QueryContext) -> ProposalsView:
    rows = tuple(context.fold(Proposals).by_unit.values())
    unanswered = [row for row in rows if row.destination is None and context.incident.is_running]

    def question(row: ProposalRow) -> str:
        wish = f"Concur with {context.directory.name(row.proposed)}?" if row.proposed else "Name its hospital."
        return f"{row.unit} is ready with {row.counts.in_words()}. {wish}"

    return ProposalsView(
        items=rows,
        attention=tuple(
            Attention.to(AnswerProposal, f"proposal:{row.id}", question(row), Urgency.NOW, row.at) for row in unanswered
        ),
        offers=context.offers(AnswerProposal if unanswered else None, ProposeDestination),
    )
