"""What a hospital says of its own room."""

from cmed_core.service import decides
from cmed_model.ledger import Ledger
from cmed_model.situation import Decision
from cmed_schemas.capacity import ActivatePlan, CapacityReported, PlanActivated, ReportCapacity


@decides
def report(command: ReportCapacity, decision: Decision, *, declined: bool = False) -> CapacityReported:
    hospital = decision.directory.hospital(command.hospital)
    standing = Ledger(decision).report(hospital.id)
    return CapacityReported(
        incident=decision.incident.id,
        hospital=hospital.id,
        counts=command.counts,
        capabilities=command.capabilities,
        note=command.note or None,
        declined=declined,
        kept_note=_lasting_note(standing.fact) if standing and (declined or command.note is None) else None,
        superseded=standing is not None and standing.event.at > decision.at,
    )


def _lasting_note(fact: CapacityReported) -> str | None:
    return fact.kept_note if fact.declined else fact.standing_note


@decides
def activate_plan(command: ActivatePlan, decision: Decision) -> PlanActivated:
    hospital = decision.directory.hospital(command.hospital)
    return PlanActivated(incident=decision.incident.id, hospital=hospital.id, active=command.active)
