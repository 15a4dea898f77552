"""What a hospital says of its own room."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_model.ledger import Ledger
from cmed_schemas.features.capacity import ActivatePlan, CapacityReported, PlanActivated, ReportCapacity


@decides
def report(command: ReportCapacity, context: CommandContext, *, declined: bool = False) -> CapacityReported:
    hospital = context.directory.hospital(command.hospital)
    standing = Ledger(context).report(hospital.id)
    return CapacityReported(
        incident=context.incident.id,
        hospital=hospital.id,
        counts=command.counts,
        capabilities=command.capabilities,
        note=command.note or None,
        declined=declined,
        kept_note=_lasting_note(standing.fact) if standing and (declined or command.note is None) else None,
        superseded=standing is not None and standing.event.at > context.at,
    )


def _lasting_note(fact: CapacityReported) -> str | None:
    return fact.kept_note if fact.declined else fact.standing_note


@decides
def activate_plan(command: ActivatePlan, context: CommandContext) -> PlanActivated:
    hospital = context.directory.hospital(command.hospital)
    return PlanActivated(incident=context.incident.id, hospital=hospital.id, active=command.active)
