"""The dead, who stay where they lie for the medical examiner."""

from collections.abc import Iterator, Mapping

from cmed_core.service import answers_with_private, decides
from cmed_model.context import CommandContext, QueryContext
from cmed_model.ledger import Ledger
from cmed_model.tags import Tags
from cmed_model.trips import tag_key
from cmed_schemas.attention import Attention
from cmed_schemas.features.field import DeathRecorded, DeathRow, DeathsView, ListDeaths, RecordDeath
from cmed_schemas.features.timeline import VoidEntry
from cmed_schemas.patients import Sex
from cmed_schemas.triage import Category


@decides
def record(command: RecordDeath, context: CommandContext) -> DeathRecorded:
    # A voided number is not used again: it may already be on a marker.
    number = sum(isinstance(entry.fact, DeathRecorded) for entry in context.history.entries) + 1
    context.doubt(*_doubts(command.tag, context))
    return DeathRecorded(
        **command.model_dump(include={"place", "position", "tag", "agency"}),
        incident=context.incident.id,
        number=number,
        sex=command.sex or Sex.UNKNOWN,
        private=context.keep_private(f"death{number}", command.model_dump(include={"description", "condition"})),
    )


def _doubts(tag: str | None, context: CommandContext) -> Iterator[str]:
    if earlier := context.fold(Tags).deaths.get(tag_key(tag)):
        yield f"Tag {tag} is already recorded, as death {earlier[0].fact.number}."
    for person in Ledger(context).people.by_tag.get(tag_key(tag), ()):
        if person.hospital and person.category is not Category.BLACK:
            yield f"Tag {tag} has left for {context.directory.name(person.hospital)} as {person.category}."


def references(_query: ListDeaths, context: QueryContext) -> list[str]:
    deaths = context.all(DeathRecorded) if context.account.sees_names_at("") else ()
    return [reference for entry in deaths for reference in entry.fact.private.values()]


@answers_with_private(references)
def view(_query: ListDeaths, context: QueryContext, private: Mapping[str, str]) -> DeathsView:
    first = {again.event.id: each[0].fact.number for each in context.fold(Tags).deaths.values() for again in each[1:]}
    rows = tuple(
        DeathRow(
            **entry.fact.model_dump(exclude={"incident", "private"}),
            entry=entry.event.id,
            description=private.get(entry.fact.private.get("description", "")),
            condition=private.get(entry.fact.private.get("condition", "")),
            at=entry.event.at,
            by=entry.event.actor,
            same_as=first.get(entry.event.id),
        )
        for entry in context.all(DeathRecorded)
    )
    repeats = (
        Attention.to(
            VoidEntry,
            f"death:{row.entry}",
            f"Deaths {row.same_as} and {row.number} both have tag {row.tag}, and count as one. Void the later.",
        ).given(entry=row.entry)
        for row in rows
        if row.same_as and context.incident.is_running
    )
    return DeathsView(
        items=rows, dead=Ledger(context).dead, attention=tuple(repeats), offers=context.offers(RecordDeath)
    )
