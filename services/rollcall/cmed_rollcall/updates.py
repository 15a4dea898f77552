"""Important updates, and who has not acknowledged them."""

from collections.abc import Iterator

from cmed_core.service import answers, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_schemas.access import Role
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.features.updates import (
    AcknowledgeUpdate,
    AnnounceUpdate,
    ListUpdates,
    Recipient,
    UpdateAcknowledged,
    UpdateAnnounced,
    UpdateRow,
    UpdatesView,
)
from cmed_schemas.messages import Event
from cmed_schemas.problems import NotFound, Refused
from cmed_schemas.words import counted, listed

MOST_NAMED = 4


@decides
def announce(command: AnnounceUpdate, context: CommandContext) -> UpdateAnnounced:
    """It is still taken after the closing, since hospitals must hear what the scene finds later."""
    hospitals = context.members(command.hospitals or context.incident.alerted)
    return UpdateAnnounced(
        incident=context.incident.id,
        update=context.new_id("update"),
        kind=command.kind,
        text=command.text,
        hospitals=hospitals,
        alerted=context.not_yet_alerted(hospitals),
        to_scene=not command.hospitals and context.account.role is not Role.SCENE,
    )


@decides
def acknowledge(command: AcknowledgeUpdate, context: CommandContext) -> UpdateAcknowledged | Event:
    update = next((each.fact for each in context.all(UpdateAnnounced) if each.fact.update == command.update), None)
    if update is None:
        raise NotFound(f"There is no update {command.update} in this incident.")
    hospital = command.hospital and context.directory.hospital(command.hospital).id
    if hospital not in _recipients(update):
        raise Refused("This update was not sent to that recipient. Choose one of those that it lists.")
    for entry in context.all(UpdateAcknowledged):
        if (entry.fact.update, entry.fact.hospital) == (update.update, hospital):
            return entry.event
    return UpdateAcknowledged(incident=update.incident, update=update.update, hospital=hospital)


def _recipients(update: UpdateAnnounced) -> list[str | None]:
    return [*update.hospitals, *([None] if update.to_scene else [])]


@answers
def view(_query: ListUpdates, context: QueryContext) -> UpdatesView:
    heard = {(each.fact.update, each.fact.hospital): each.event.at for each in context.all(UpdateAcknowledged)}
    rows = tuple(
        UpdateRow(
            id=entry.fact.update,
            kind=entry.fact.kind,
            text=entry.fact.text,
            at=entry.event.time,
            recipients=tuple(
                Recipient(
                    hospital=each,
                    name=context.directory.name(each) if each else "the scene",
                    acknowledged_at=heard.get((entry.fact.update, each)),
                )
                for each in _recipients(entry.fact)
            ),
        )
        for entry in reversed(context.all(UpdateAnnounced))
    )
    attention = [item for row in rows for item in _attention(row, context)] if context.incident.is_running else []
    return UpdatesView(items=rows, attention=tuple(attention), offers=context.offers(AnnounceUpdate))


def _attention(row: UpdateRow, context: QueryContext) -> Iterator[Attention]:
    deaf = [each.name for each in row.recipients if not each.acknowledged_at and context.minds(each.hospital or "")]
    if deaf and context.has_passed(row.at + context.incident.lasting(context.region.timers.answer_within)):
        who = listed(deaf) if len(deaf) <= MOST_NAMED else counted(len(deaf), "recipient")
        text = f"{row.kind.in_words} not acknowledged by {who}. Call them."
        yield Attention.to(AcknowledgeUpdate, f"update:{row.id}", text, Urgency.NOW, row.at)
