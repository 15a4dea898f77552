"""What a hospital says of its own room."""

from cmed_model.beds import Ledger
from cmed_model.situation import Decision
from cmed_schemas.capacity import ActivatePlan, CapacityReported, PlanActivated, ReportCapacity


def report(command: ReportCapacity, decision: Decision) -> CapacityReported:
    hospital = decision.directory.hospital(command.hospital)
    standing = Ledger(decision).report(hospital.id)
    return CapacityReported(
        incident=decision.incident.id,
        hospital=hospital.id,
        counts=command.counts,
        capabilities=command.capabilities,
        note=command.note,
        superseded=standing is not None and standing.event.at > decision.at,
    )


def activate_plan(command: ActivatePlan, decision: Decision) -> PlanActivated:
    hospital = decision.directory.hospital(command.hospital)
    return PlanActivated(incident=decision.incident.id, hospital=hospital.id, active=command.active)
