"""Declaring, updating and closing."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from cmed_model.directory import Directory
from cmed_model.mdu import Mdu
from cmed_model.reconciliation import reconcile
from cmed_model.situation import Decision
from cmed_schemas.access import Role
from cmed_schemas.base_hospital import BaseActivated, TransportsReviewed
from cmed_schemas.incidents import (
    Authority,
    CloseIncident,
    DeclareIncident,
    IncidentClosed,
    IncidentDeclared,
    IncidentUpdated,
    SizeUp,
    UpdateIncident,
)
from cmed_schemas.messages import Event
from cmed_schemas.net_control import ClosingAdvanced
from cmed_schemas.problems import Forbidden, Refused
from cmed_schemas.words import listed

LARGEST_AT_EACH_LEVEL = (10, 30, 50, 200)

# On whose word each role declares. The first is its own.
AUTHORITIES = {
    Role.DISPATCHER: (Authority.CMED, *Authority),
    Role.SCENE: (Authority.FIRST_EMT, Authority.PUBLIC_SAFETY, Authority.REGIONAL_COUNCIL),
    Role.HOSPITAL: (Authority.HOSPITAL,),
}


def level(patients: int | None) -> int | None:
    """The Massachusetts plan's levels 1 to 5, by the number of potential victims."""
    return bisect_left(LARGEST_AT_EACH_LEVEL, patients) + 1 if patients else None


def hospitals_in(sectors: Sequence[str], directory: Directory) -> list[str]:
    """Alphabetical, as the roll is called. A closed hospital is alerted too, since patients will come to it anyway."""
    always = [each.id for each in directory.region.participants if each.always]
    return [each.id for each in directory.in_order([*directory.in_sectors(sectors), *always])]


def new_incident(_command: DeclareIncident, decision: Decision) -> str:
    return decision.new_id("incident")


def declare(command: DeclareIncident, decision: Decision) -> IncidentDeclared:
    alerted = hospitals_in(command.sectors, decision.directory)
    allowed = AUTHORITIES.get(decision.account.role, ())
    if command.authority and command.authority not in allowed:
        raise Forbidden(
            f"{decision.account.name} declares as {listed(allowed, 'or')}. Ask the dispatcher to enter another's."
        )
    return IncidentDeclared(
        **command.model_dump(exclude={"at", "authority"}),
        authority=command.authority or allowed[0],
        incident=new_incident(command, decision),
        level=level(command.patients),
        alerted=() if command.past else tuple(alerted),
    )


def update(command: UpdateIncident, decision: Decision) -> IncidentUpdated | Event:
    decision.in_charge()
    incident = decision.open_incident()
    standing = {field: getattr(incident.size_up, field) for field in SizeUp.model_fields}
    size_up = SizeUp.model_validate(standing | command.given)
    widened = command.sectors is not None and incident.is_running
    called = hospitals_in(size_up.sectors, decision.directory) if widened else []
    return IncidentUpdated(
        **size_up.model_dump(),
        incident=incident.id,
        level=level(size_up.patients),
        alerted=tuple(hospital for hospital in called if hospital not in incident.alerted),
        changed=tuple(field for field, value in command.given.items() if value != standing[field]),
    )


def _left_undone(decision: Decision) -> Iterator[str]:
    """The last steps of the procedures that were begun. A plain incident has none."""
    if active := [hospital for hospital, unit in decision.fold(Mdu).units.items() if unit.is_activated]:
        yield f"First stand down the decontamination units of {listed(active)}, with deactivate-mdu."
    if decision.last(BaseActivated) and not decision.last(TransportsReviewed):
        yield "First do the base hospital's step 3, review-transports."
    taken = {entry.fact.step for entry in decision.all(ClosingAdvanced)}
    yield from (
        f'First record {step}: "{step.in_words}".'
        for step in decision.region.closing_steps
        if taken and step not in taken
    )


def close(command: CloseIncident, decision: Decision) -> IncidentClosed | Event:
    incident = decision.in_charge()
    if incident.closing:
        return incident.closing.event
    rows = reconcile(decision)
    gaps = [row for row in rows if not row.balanced]
    if gaps and not command.reason:
        found = " ".join(f"{row.name}: {'; '.join(row.gaps)}." for row in gaps)
        raise Refused(f"The counts do not agree. {found} Put that right, or close with a reason.", needs_reason=True)
    if not command.reason and (step := next(_left_undone(decision), None)):
        raise Refused(f"{step} Or close with a reason.", needs_reason=True)
    patients = {row.hospital: row.received + row.en_route for row in rows}
    sharing = {each.id for region in incident.regions for each in decision.state.sharing_beds_with(incident, region)}
    return IncidentClosed(
        incident=incident.id,
        reason=command.reason,
        unreconciled=tuple(row.hospital for row in gaps),
        patients={each: count for each, count in patients.items() if count.total or each in incident.alerted},
        shared_with=tuple(sorted(sharing - {incident.id})),
    )
