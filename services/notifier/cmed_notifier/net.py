"""Who has the net, who chooses destinations, and the steps towards closing."""

from collections.abc import Iterator, Sequence

from cmed_core.service import answers, decides
from cmed_model.history import Entry, F
from cmed_model.situation import Decision, Situation
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.incidents import CloseIncident
from cmed_schemas.messages import Event
from cmed_schemas.net_control import (
    ClosingAdvanced,
    Decider,
    DeciderSet,
    Desk,
    HandOverNet,
    NetOffered,
    NetTaken,
    NetView,
    RecordClosingStep,
    SetDecider,
    ShowNet,
    StepRow,
    TakeNet,
)
from cmed_schemas.practice import ClosingStep
from cmed_schemas.problems import Forbidden, Invalid, Refused
from cmed_schemas.words import listed


def _here(entries: Sequence[Entry[F]]) -> Entry[F] | None:
    """Each region has a net of its own."""
    return next((entry for entry in reversed(entries) if not entry.neighbour), None)


def _desk(situation: Situation) -> Desk:
    taken = _here(situation.all(NetTaken))
    return taken.fact.desk if taken else Desk.DISPATCH


def _offer(situation: Situation) -> Entry[NetOffered] | None:
    offer = _here(situation.all(NetOffered))
    return offer if offer and offer.fact.to is not _desk(situation) else None


@decides
def hand_over(command: HandOverNet, decision: Decision) -> NetOffered | Event:
    standing = _offer(decision)
    if command.to is _desk(decision):
        if standing is None:
            raise Refused(f"The net is already with {command.to.in_words}. Offer it to the other desk.")
        return NetOffered(incident=decision.incident.id, to=command.to, withdrawn=True)
    return standing.event if standing else NetOffered(incident=decision.open_incident().id, to=command.to)


@decides
def take(command: TakeNet, decision: Decision) -> NetTaken:
    if (offer := _offer(decision)) is None:
        raise Refused(
            f"The net is with {_desk(decision).in_words}, which has not offered it. It sends hand-over-net first."
        )
    return NetTaken(incident=decision.incident.id, desk=offer.fact.to, operator=command.operator)


@decides
def set_decider(command: SetDecider, decision: Decision) -> DeciderSet | Event:
    standing = decision.last(DeciderSet)
    if standing and standing.fact.decider is command.decider:
        return standing.event
    return DeciderSet(incident=decision.in_charge().id, decider=command.decider)


def _steps_taken(situation: Situation) -> dict[ClosingStep, Entry[ClosingAdvanced]]:
    return {entry.fact.step: entry for entry in situation.all(ClosingAdvanced)}


@decides
def record_step(command: RecordClosingStep, decision: Decision) -> ClosingAdvanced | Event:
    steps, taken = decision.region.closing_steps, _steps_taken(decision)
    if command.step not in steps:
        raise Invalid.field("step", f"should be one of this region's: {listed(steps, 'or')}.")
    if command.step is ClosingStep.ALL_RECEIVED and decision.account.role is Role.SCENE:
        raise Forbidden("Only Net Control knows that the hospitals have received everyone. Ask it to record that.")
    if command.step in taken:
        return taken[command.step].event
    if not command.reason:
        if skipped := next((step for step in steps[: steps.index(command.step)] if step not in taken), None):
            raise Refused(f'First record {skipped}: "{skipped.in_words}". Or give a reason.', needs_reason=True)
        out = [trip.load.unit for trip in decision.fold(Trips).by_id.values() if trip.arrival is None]
        if out and command.step is ClosingStep.ALL_RECEIVED:
            raise Refused(
                f"{listed(out)} has not arrived. Record the arrival first, or give a reason.", needs_reason=True
            )
    return ClosingAdvanced(incident=decision.in_charge().id, step=command.step, reason=command.reason)


@answers
def view(_query: ShowNet, situation: Situation) -> NetView:
    offer, taken, decider = _offer(situation), _here(situation.all(NetTaken)), situation.last(DeciderSet)
    done = _steps_taken(situation)
    rows = tuple(
        StepRow(
            step=step,
            text=step.in_words,
            at=(entry := done.get(step)) and entry.event.at,
            by=entry and entry.event.actor,
        )
        for step in situation.region.closing_steps
    )
    return NetView(
        desk=_desk(situation),
        operator=taken and taken.fact.operator,
        offered_to=offer and offer.fact.to,
        decider=decider.fact.decider if decider else Decider.SCENE,
        items=rows,
        attention=tuple(_attention(offer, rows, situation)) if situation.incident.is_running else (),
        offers=situation.offers(
            TakeNet if offer else None,
            HandOverNet,
            None if all(row.at for row in rows) else RecordClosingStep,
            SetDecider,
        ),
    )


def _attention(
    offer: Entry[NetOffered] | None, steps: tuple[StepRow, ...], situation: Situation
) -> Iterator[Attention]:
    if offer:
        late = situation.has_passed(situation.after(offer, situation.region.timers.answer_within))
        text = f"The net is offered to {offer.fact.to.in_words}, which has not taken it." + " Telephone it." * late
        yield Attention.to(TakeNet, "net", text, Urgency.NOW if late else Urgency.SOON, offer.event.time)
    elif steps and all(row.at for row in steps) and not situation.incident.neighbour:
        if _desk(situation) is Desk.NET_CONTROL:
            yield Attention.to(
                HandOverNet, "closing", "Every step is done. Hand the net back to dispatch, which closes it."
            )
        else:
            yield Attention.to(CloseIncident, "closing", "Every step is done. Close the net.")
