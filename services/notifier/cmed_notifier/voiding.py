"""Striking out a mistaken entry."""

from cmed_model.history import Entry
from cmed_model.situation import Decision
from cmed_schemas.access import Account, Role
from cmed_schemas.history import EntryVoided, VoidEntry
from cmed_schemas.messages import Event, Fact
from cmed_schemas.problems import Forbidden, NotFound, Refused


def may_void(account: Account, entry: Entry[Fact]) -> bool:
    own = account.role is not Role.HOSPITAL or getattr(entry.fact, "hospital", None) == account.hospital
    return own and not entry.neighbour and account.role in entry.fact.voided_by


def void(command: VoidEntry, decision: Decision) -> EntryVoided | Event:
    entry = decision.history.find(command.entry)
    if entry is None:
        raise NotFound(f"There is no entry {command.entry} in this incident.")
    if not entry.fact.voided_by:
        raise Refused(f"An entry of the type {entry.event.type} cannot be voided. Record what is right now instead.")
    if entry.neighbour:
        raise Refused(
            f"{decision.directory.region_name(entry.neighbour)} made this entry. Ask its dispatcher to void it."
        )
    if not may_void(decision.account, entry):
        raise Forbidden(f"{decision.account.name} may not void this entry. Ask the dispatcher.")
    if standing := decision.history.voided.get(command.entry):
        return standing.event
    return EntryVoided(
        incident=decision.incident.id,
        entry=entry.event.id,
        entry_type=entry.event.type,
        hospital=getattr(entry.fact, "hospital", None),
        unit=getattr(entry.fact, "unit", None),
        reason=command.reason,
        summary=entry.fact.told(decision.directory.name),
    )
