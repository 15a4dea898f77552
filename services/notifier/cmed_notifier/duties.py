"""The centre's checklist. A line is done by an event, by its contact's acknowledgement, or by hand."""

from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from functools import cache

from cmed_core.service import answers, decides, watches
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.situation import Decision, Situation
from cmed_schemas.assessment import IncidentAssessed
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.field import DeathRecorded
from cmed_schemas.incidents import IncidentType
from cmed_schemas.messages import EVENTS, Event, Fact, Mode
from cmed_schemas.practice import Duty, Occasion
from cmed_schemas.problems import NotFound
from cmed_schemas.telling import (
    DutiesView,
    DutyDone,
    DutyRaised,
    DutyRow,
    DutyState,
    ListDuties,
    NoticesAcknowledged,
    RecordDuty,
    RequestSupport,
)
from cmed_schemas.words import listed, sentence


@cache
def event_types(patterns: tuple[str, ...]) -> frozenset[str]:
    return frozenset(known for known in EVENTS if any(fnmatchcase(known, pattern) for pattern in patterns))


def _duty(duty_id: str, decision: Decision) -> Duty:
    known = {each.id: each for each in decision.region.duties}
    if duty_id not in known:
        raise NotFound(f"There is no duty {duty_id} in this region. There are: {listed(known) or 'none'}.")
    return known[duty_id]


def _raised(situation: Situation) -> dict[str, Entry[DutyRaised]]:
    return {entry.fact.duty: entry for entry in situation.all(DutyRaised) if not entry.neighbour}


@decides
def request(command: RequestSupport, decision: Decision) -> DutyRaised:
    duty = _duty(command.duty, decision)
    return DutyRaised(
        incident=decision.incident.id, duty=duty.id, name=duty.name, note=command.note, contact=duty.contact
    )


@decides
def record(command: RecordDuty, decision: Decision) -> DutyDone | Event:
    duty = _duty(command.duty, decision)
    standing = _completion(duty, decision)
    if standing and isinstance(standing.fact, DutyDone) and standing.fact.needed == command.needed:
        return standing.event
    return DutyDone(
        incident=decision.incident.id, duty=duty.id, name=duty.name, needed=command.needed, note=command.note
    )


def _has_deaths(situation: Situation) -> bool:
    triage, assessed = situation.incident.size_up.triage, situation.last(IncidentAssessed)
    counted = (triage and triage.black) or (assessed and assessed.fact.dead)
    return bool(counted or situation.last(DeathRecorded) or Ledger(situation).sent.black)


def _is_due(duty: Duty, situation: Situation) -> bool:
    incident = situation.incident
    if incident.mode is Mode.TEST or incident.neighbour or (incident.level or 0) < (duty.from_level or 0):
        return False
    if duty.when is Occasion.DEATHS:
        return _has_deaths(situation)
    if duty.when is Occasion.EVACUATION:
        return incident.evacuation is not None or incident.size_up.type is IncidentType.EVACUATION
    return duty.when is Occasion.ALWAYS


@watches
def overdue(situation: Situation) -> Iterator[DutyRaised]:
    """A duty is raised once. One that is every incident's needs no event, if its contact hears the alert anyway."""
    raised, region = _raised(situation), situation.region
    on_call = {each.id for each in region.contacts if each.on_call} if region.duties else set()
    for duty in region.duties:
        needs_raising = duty.when is not Occasion.ALWAYS or duty.contact in on_call
        if needs_raising and duty.id not in raised and _is_due(duty, situation):
            yield DutyRaised(incident=situation.incident.id, duty=duty.id, name=duty.name, contact=duty.contact)


def _completion(duty: Duty, situation: Situation) -> Entry[Fact] | None:
    """What completed it since it was last asked for."""
    asked = _raised(situation).get(duty.id)

    def since(entries: Iterable[Entry[Fact]]) -> list[Entry[Fact]]:
        return [entry for entry in entries if not entry.neighbour and not (asked and entry.seq < asked.seq)]

    if by_hand := since(entry for entry in situation.all(DutyDone) if entry.fact.duty == duty.id):
        return by_hand[-1]
    signs = since(entry for kind in event_types(duty.done_by) for entry in situation.all(EVENTS[kind]))
    if asked or _is_due(duty, situation):  # else its contact acknowledged something else
        signs += since(entry for entry in situation.all(NoticesAcknowledged) if entry.fact.contact == duty.contact)
    return min(signs, key=lambda entry: entry.seq, default=None)


@answers
def view(_query: ListDuties, situation: Situation) -> DutiesView:
    raised, phones = _raised(situation), {each.id: each.phone for each in situation.region.contacts}
    rows, attention = [], []
    for duty in situation.region.duties:
        asked, done = raised.get(duty.id), _completion(duty, situation)
        state = DutyState.DUE if asked or _is_due(duty, situation) else DutyState.IDLE
        if done:
            state = DutyState.NOT_NEEDED if isinstance(done.fact, DutyDone) and not done.fact.needed else DutyState.DONE
        at, by = done and done.event.at, done and done.event.actor
        rows.append(
            DutyRow(duty=duty.id, name=duty.name, state=state, at=at, by=by, phone=phones.get(duty.contact or ""))
        )
        # The routine lines stay in the checklist, so that they do not crowd a plain incident's board.
        if asked and not done and situation.incident.is_running:
            attention.append(
                Attention.to(RecordDuty, f"duty:{duty.id}", sentence(duty.name), Urgency.NOW, asked.event.time)
            )
    return DutiesView(
        items=tuple(rows), attention=tuple(attention), offers=situation.offers(RecordDuty, RequestSupport)
    )
