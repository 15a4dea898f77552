"""The center's checklist. A line is done by an event, by its contact's acknowledgment, or by hand."""

from collections.abc import Iterable, Iterator

from cmed_core.service import answers, decides, watches
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.assessment import IncidentAssessed
from cmed_schemas.features.duties import (
    DutiesView,
    DutyDone,
    DutyRaised,
    DutyRow,
    DutyState,
    ListDuties,
    RecordDuty,
    RequestSupport,
)
from cmed_schemas.features.field import DeathRecorded
from cmed_schemas.features.incidents.declaring import IncidentType
from cmed_schemas.features.notifications import NoticesAcknowledged
from cmed_schemas.features.region.procedures import Duty, Occasion
from cmed_schemas.messages import EVENTS, Event, Fact, Mode, event_types
from cmed_schemas.problems import NotFound
from cmed_schemas.words import listed, sentence


def _duty(duty_id: str, context: CommandContext) -> Duty:
    known = {each.id: each for each in context.region.duties}
    if duty_id not in known:
        raise NotFound(f"There is no duty {duty_id} in this region. There are: {listed(known) or 'none'}.")
    return known[duty_id]


def _raised(context: QueryContext) -> dict[str, Entry[DutyRaised]]:
    return {entry.fact.duty: entry for entry in context.all(DutyRaised) if not entry.neighbor}


@decides
def request(command: RequestSupport, context: CommandContext) -> DutyRaised:
    duty = _duty(command.duty, context)
    return DutyRaised(
        incident=context.incident.id, duty=duty.id, name=duty.name, note=command.note, contact=duty.contact
    )


@decides
def record(command: RecordDuty, context: CommandContext) -> DutyDone | Event:
    duty = _duty(command.duty, context)
    standing = _completion(duty, context)
    if standing and isinstance(standing.fact, DutyDone) and standing.fact.needed == command.needed:
        return standing.event
    return DutyDone(
        incident=context.incident.id, duty=duty.id, name=duty.name, needed=command.needed, note=command.note
    )


def _has_deaths(context: QueryContext) -> bool:
    triage, assessed = context.incident.size_up.triage, context.last(IncidentAssessed)
    counted = (triage and triage.black) or (assessed and assessed.fact.dead)
    return bool(counted or context.last(DeathRecorded) or Ledger(context).sent.black)


def _is_due(duty: Duty, context: QueryContext) -> bool:
    incident = context.incident
    if incident.mode is Mode.TEST or incident.neighbor or (incident.level or 0) < (duty.from_level or 0):
        return False
    if duty.when is Occasion.DEATHS:
        return _has_deaths(context)
    if duty.when is Occasion.EVACUATION:
        return incident.evacuation is not None or incident.size_up.type is IncidentType.EVACUATION
    return duty.when is Occasion.ALWAYS


@watches
def overdue(context: QueryContext) -> Iterator[DutyRaised]:
    """A duty is raised once. One that is every incident's needs no event, if its contact hears the alert anyway."""
    raised, region = _raised(context), context.region
    on_call = {each.id for each in region.contacts if each.on_call} if region.duties else set()
    for duty in region.duties:
        needs_raising = duty.when is not Occasion.ALWAYS or duty.contact in on_call
        if needs_raising and duty.id not in raised and _is_due(duty, context):
            yield DutyRaised(incident=context.incident.id, duty=duty.id, name=duty.name, contact=duty.contact)


def _completion(duty: Duty, context: QueryContext) -> Entry[Fact] | None:
    """What completed it since it was last asked for."""
    asked = _raised(context).get(duty.id)

    def since(entries: Iterable[Entry[Fact]]) -> list[Entry[Fact]]:
        return [entry for entry in entries if not entry.neighbor and not (asked and entry.seq < asked.seq)]

    if by_hand := since(entry for entry in context.all(DutyDone) if entry.fact.duty == duty.id):
        return by_hand[-1]
    signs = since(entry for kind in event_types(duty.done_by) for entry in context.all(EVENTS[kind]))
    if asked or _is_due(duty, context):  # else its contact acknowledged something else
        signs += since(entry for entry in context.all(NoticesAcknowledged) if entry.fact.contact == duty.contact)
    return min(signs, key=lambda entry: entry.seq, default=None)


@answers
def view(_query: ListDuties, context: QueryContext) -> DutiesView:
    raised, phones = _raised(context), {each.id: each.phone for each in context.region.contacts}
    rows, attention = [], []
    for duty in context.region.duties:
        asked, done = raised.get(duty.id), _completion(duty, context)
        state = DutyState.DUE if asked or _is_due(duty, context) else DutyState.IDLE
        if done:
            state = DutyState.NOT_NEEDED if isinstance(done.fact, DutyDone) and not done.fact.needed else DutyState.DONE
        at, by = done and done.event.at, done and done.event.actor
        rows.append(
            DutyRow(duty=duty.id, name=duty.name, state=state, at=at, by=by, phone=phones.get(duty.contact or ""))
        )
        # The routine lines stay in the checklist, so that they do not crowd a plain incident's board.
        if asked and not done and context.incident.is_running:
            attention.append(
                Attention.to(RecordDuty, f"duty:{duty.id}", sentence(duty.name), Urgency.NOW, asked.event.time)
            )
    return DutiesView(items=tuple(rows), attention=tuple(attention), offers=context.offers(RecordDuty, RequestSupport))
