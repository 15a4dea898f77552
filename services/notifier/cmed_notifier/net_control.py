"""Who has the net, who chooses destinations, and the steps toward closing."""

from collections.abc import Iterator, Sequence

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.history import Entry, F
from cmed_model.trips import Trips
from cmed_schemas.access import Role
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.incidents.declaring import CloseIncident
from cmed_schemas.features.net_control import (
    ClosingAdvanced,
    Decider,
    DeciderSet,
    HandOverNet,
    NetDesk,
    NetOffered,
    NetTaken,
    NetView,
    RecordClosingStep,
    SetDecider,
    ShowNet,
    StepRow,
    TakeNet,
)
from cmed_schemas.features.region.procedures import ClosingStep
from cmed_schemas.messages import Event
from cmed_schemas.problems import Forbidden, Invalid, Refused
from cmed_schemas.words import listed


def _here(entries: Sequence[Entry[F]]) -> Entry[F] | None:
    """Each region has a net of its own."""
    return next((entry for entry in reversed(entries) if not entry.neighbor), None)


def _desk(context: QueryContext) -> NetDesk:
    taken = _here(context.all(NetTaken))
    return taken.fact.desk if taken else NetDesk.DISPATCH


def _offer(context: QueryContext) -> Entry[NetOffered] | None:
    offer = _here(context.all(NetOffered))
    return offer if offer and offer.fact.to is not _desk(context) else None


@decides
def hand_over(command: HandOverNet, context: CommandContext) -> NetOffered | Event:
    standing = _offer(context)
    if command.to is _desk(context):
        if standing is None:
            raise Refused(f"The net is already with {command.to.in_words}. Offer it to the other desk.")
        return NetOffered(incident=context.incident.id, to=command.to, withdrawn=True)
    return standing.event if standing else NetOffered(incident=context.open_incident().id, to=command.to)


@decides
def take(command: TakeNet, context: CommandContext) -> NetTaken:
    if (offer := _offer(context)) is None:
        raise Refused(
            f"The net is with {_desk(context).in_words}, which has not offered it. It sends hand-over-net first."
        )
    return NetTaken(incident=context.incident.id, desk=offer.fact.to, operator=command.operator)


@decides
def set_decider(command: SetDecider, context: CommandContext) -> DeciderSet | Event:
    standing = context.last(DeciderSet)
    if standing and standing.fact.decider is command.decider:
        return standing.event
    return DeciderSet(incident=context.in_charge().id, decider=command.decider)


def _steps_taken(context: QueryContext) -> dict[ClosingStep, Entry[ClosingAdvanced]]:
    return {entry.fact.step: entry for entry in context.all(ClosingAdvanced)}


@decides
def record_step(command: RecordClosingStep, context: CommandContext) -> ClosingAdvanced | Event:
    steps, taken = context.region.closing_steps, _steps_taken(context)
    if command.step not in steps:
        raise Invalid.field("step", f"should be one of this region's: {listed(steps, 'or')}.")
    if command.step is ClosingStep.ALL_RECEIVED and context.account.role is Role.SCENE:
        raise Forbidden("Only Net Control knows that the hospitals have received everyone. Ask it to record that.")
    if command.step in taken:
        return taken[command.step].event
    if not command.reason:
        if skipped := next((step for step in steps[: steps.index(command.step)] if step not in taken), None):
            raise Refused(
                f'First record {skipped.as_typed}: "{skipped.in_words}". Or give a reason.', needs_reason=True
            )
        out = [trip.load.unit for trip in context.fold(Trips).by_id.values() if trip.arrival is None]
        if out and command.step is ClosingStep.ALL_RECEIVED:
            raise Refused(
                f"{listed(out)} has not arrived. Record the arrival first, or give a reason.", needs_reason=True
            )
    return ClosingAdvanced(incident=context.in_charge().id, step=command.step, reason=command.reason)


@answers
def view(_query: ShowNet, context: QueryContext) -> NetView:
    offer, taken, decider = _offer(context), _here(context.all(NetTaken)), context.last(DeciderSet)
    done = _steps_taken(context)
    rows = tuple(
        StepRow(
            step=step,
            text=step.in_words,
            at=(entry := done.get(step)) and entry.event.at,
            by=entry and entry.event.actor,
        )
        for step in context.region.closing_steps
    )
    return NetView(
        desk=_desk(context),
        operator=taken and taken.fact.operator,
        offered_to=offer and offer.fact.to,
        decider=decider.fact.decider if decider else Decider.SCENE,
        items=rows,
        attention=tuple(_attention(offer, rows, context)) if context.incident.is_running else (),
        offers=context.offers(
            TakeNet if offer else None,
            HandOverNet,
            None if all(row.at for row in rows) else RecordClosingStep,
            SetDecider,
        ),
    )


def _attention(
    offer: Entry[NetOffered] | None, steps: tuple[StepRow, ...], context: QueryContext
) -> Iterator[Attention]:
    if offer:
        late = context.has_passed(context.after(offer, context.region.timers.answer_within))
        text = f"The net is offered to {offer.fact.to.in_words}, which has not taken it." + " Telephone it." * late
        yield Attention.to(TakeNet, "net", text, Urgency.NOW if late else Urgency.SOON, offer.event.time)
    elif steps and all(row.at for row in steps) and not context.incident.neighbor:
        if _desk(context) is NetDesk.NET_CONTROL:
            yield Attention.to(
                HandOverNet, "closing", "Every step is done. Hand the net back to dispatch, which closes it."
            )
        else:
            yield Attention.to(CloseIncident, "closing", "Every step is done. Close the net.")
