"""Closing an incident, canceling a false alarm, and reopening either."""

from cmed_core.service import decides
from cmed_model.context import CommandContext
from cmed_model.ending import ending, left_behind, left_undone
from cmed_model.reconciliation import reconcile
from cmed_model.updates import to_everyone
from cmed_schemas.features.incidents.corrections import (
    CancelIncident,
    IncidentCancelled,
    IncidentReopened,
    ReopenIncident,
)
from cmed_schemas.features.incidents.declaring import CloseIncident, IncidentClosed
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused
from cmed_schemas.words import counted


@decides
def close(command: CloseIncident, context: CommandContext) -> IncidentClosed | Event:
    incident = context.in_charge()
    if incident.closing:
        return incident.closing.event
    rows = reconcile(context)
    gaps = [row for row in rows if not row.balanced]
    if gaps and not command.reason:
        found = " ".join(f"{row.name}: {'; '.join(row.gaps)}." for row in gaps)
        raise Refused(f"The counts do not agree. {found} Put that right, or close with a reason.", needs_reason=True)
    if not command.reason and (step := next(left_undone(context), None)):
        raise Refused(f"{step} Or close with a reason.", needs_reason=True)
    if context.strict and not command.reason and (left := " ".join(left_behind(context))):
        raise Refused(f"{left} Put that right, or close with a reason.", needs_reason=True)
    return IncidentClosed(**ending(rows, context), reason=command.reason)


def _refuse_if_merged(context: CommandContext) -> None:
    if into := context.incident.merged_into:
        place = context.state.incident(context.state.whole_of(into)).size_up.location.text
        raise Refused(f"This incident was merged into the one at {place}. Work in that one.")


@decides
def cancel(command: CancelIncident, context: CommandContext) -> IncidentCancelled | Event:
    incident = context.in_charge()
    _refuse_if_merged(context)
    if incident.closing and incident.is_canceled:
        return incident.closing.event
    rows = reconcile(context)
    if patients := sum((row.received + row.en_route).total for row in rows):
        context.doubt(f"It has {counted(patients, 'patient')} at or on the way to a hospital. Is it a false alarm?")
    return IncidentCancelled(**ending(rows, context), reason=command.reason)


@decides
def reopen(command: ReopenIncident, context: CommandContext) -> IncidentReopened | Event:
    incident = context.in_charge()
    _refuse_if_merged(context)
    if incident.is_open:
        if standing := context.last(IncidentReopened):
            return standing.event
        raise Refused("This incident is open.")
    if incident.declaration.fact.scheduled:
        raise Refused("This was the center's own test of the net, which ends by itself. Declare a test instead.")
    text = f"The incident at {incident.size_up.location.text} is open again. Disregard the stand-down."
    return IncidentReopened(**to_everyone(text, context), reason=command.reason)
