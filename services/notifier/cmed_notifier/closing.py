"""Closing an incident, canceling a false alarm, and reopening either."""

from collections.abc import Iterator, Sequence
from typing import Any

from cmed_core.service import decides
from cmed_model.air import air_requests
from cmed_model.mdu import Mdu
from cmed_model.pool import Pool
from cmed_model.reconciliation import reconcile
from cmed_model.scenes import residents_sent, still_waiting
from cmed_model.situation import Decision, Situation, cached
from cmed_notifier.incidents import to_everyone
from cmed_schemas.base_hospital import BaseActivated, TransportsReviewed
from cmed_schemas.corrections import CancelIncident, IncidentCancelled, IncidentReopened, ReopenIncident
from cmed_schemas.incidents import CloseIncident, IncidentClosed
from cmed_schemas.messages import Event
from cmed_schemas.net_control import ClosingAdvanced
from cmed_schemas.problems import Refused
from cmed_schemas.triage import Tally
from cmed_schemas.trips import ReconciliationRow
from cmed_schemas.words import counted, listed


@cached
def left_behind(situation: Situation) -> tuple[str, ...]:
    """Whom and what closing would leave with nobody looking after them. The dead stay for the medical examiner."""
    return tuple(_left_behind(situation))


def _left_behind(situation: Situation) -> Iterator[str]:
    waiting = Tally.sum(still_waiting(situation).values())
    if waiting.living:
        yield f"Still at the scene: {(waiting - Tally(black=waiting.black)).in_words()}."
    if evacuation := situation.incident.evacuation:
        sent, needs = residents_sent(situation), evacuation.needs
        short = sum(max(0, needed - sent[bed]) for bed, needed in needs.items()) - sent[None]
        if short > 0:
            yield f"Still at {evacuation.facility}: {counted(short, 'patient')}."
    name = situation.directory.name
    if active := [name(hospital) for hospital, unit in situation.fold(Mdu).units.items() if unit.is_activated]:
        yield f"Decontamination units still active: {listed(active)}."
    flying = (each.asked.fact for each in air_requests(situation) if each.is_open)
    if out := [*(each.name for each in situation.fold(Pool).out.values()), *(each.name for each in flying)]:
        yield f"Still out, and to be stood down: {listed(out)}."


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


@decides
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
    if decision.strict and not command.reason and (left := " ".join(left_behind(decision))):
        raise Refused(f"{left} Put that right, or close with a reason.", needs_reason=True)
    return IncidentClosed(**_ending(rows, decision), reason=command.reason)


def _ending(rows: Sequence[ReconciliationRow], decision: Decision) -> dict[str, Any]:
    incident, patients = decision.incident, {row.hospital: row.received + row.en_route for row in rows}
    sharing = {each.id for region in incident.regions for each in decision.state.sharing_beds_with(incident, region)}
    return {
        "incident": incident.id,
        "unreconciled": tuple(row.hospital for row in rows if not row.balanced),
        "patients": {each: count for each, count in patients.items() if count.total or each in incident.alerted},
        "shared_with": tuple(sorted(sharing - {incident.id})),
        "left_behind": left_behind(decision),
    }


def _refuse_if_merged(decision: Decision) -> None:
    if into := decision.incident.merged_into:
        place = decision.state.incident(decision.state.whole_of(into)).size_up.location.text
        raise Refused(f"This incident was merged into the one at {place}. Work in that one.")


@decides
def cancel(command: CancelIncident, decision: Decision) -> IncidentCancelled | Event:
    incident = decision.in_charge()
    _refuse_if_merged(decision)
    if incident.closing and incident.is_cancelled:
        return incident.closing.event
    rows = reconcile(decision)
    if patients := sum((row.received + row.en_route).total for row in rows):
        decision.doubt(f"It has {counted(patients, 'patient')} at or on the way to a hospital. Is it a false alarm?")
    return IncidentCancelled(**_ending(rows, decision), reason=command.reason)


@decides
def reopen(command: ReopenIncident, decision: Decision) -> IncidentReopened | Event:
    incident = decision.in_charge()
    _refuse_if_merged(decision)
    if incident.is_open:
        if standing := decision.last(IncidentReopened):
            return standing.event
        raise Refused("This incident is open.")
    if incident.declaration.fact.scheduled:
        raise Refused("This was the center's own test of the net, which ends by itself. Declare a test instead.")
    text = f"The incident at {incident.size_up.location.text} is open again. Disregard the stand-down."
    return IncidentReopened(**to_everyone(text, decision), reason=command.reason)
