"""The dead, who stay where they lie for the medical examiner."""

from collections.abc import Iterator, Mapping

from cmed_core.service import answers_with_private, decides
from cmed_model.ledger import Ledger
from cmed_model.situation import Decision, Situation
from cmed_model.tags import Tags
from cmed_model.trips import tag_key
from cmed_schemas.attention import Attention
from cmed_schemas.field import DeathRecorded, DeathRow, DeathsView, ListDeaths, RecordDeath
from cmed_schemas.history import VoidEntry
from cmed_schemas.patients import Sex
from cmed_schemas.triage import Category


@decides
def record(command: RecordDeath, decision: Decision) -> DeathRecorded:
    # A voided number is not used again: it may already be on a marker.
    number = sum(isinstance(entry.fact, DeathRecorded) for entry in decision.history.entries) + 1
    decision.doubt(*_doubts(command.tag, decision))
    return DeathRecorded(
        **command.model_dump(include={"place", "position", "tag", "agency"}),
        incident=decision.incident.id,
        number=number,
        sex=command.sex or Sex.UNKNOWN,
        private=decision.keep_private(f"death{number}", command.model_dump(include={"description", "condition"})),
    )


def _doubts(tag: str | None, decision: Decision) -> Iterator[str]:
    if earlier := decision.fold(Tags).deaths.get(tag_key(tag)):
        yield f"Tag {tag} is already recorded, as death {earlier[0].fact.number}."
    for person in Ledger(decision).people.by_tag.get(tag_key(tag), ()):
        if person.hospital and person.category is not Category.BLACK:
            yield f"Tag {tag} has left for {decision.directory.name(person.hospital)} as {person.category}."


def references(_query: ListDeaths, situation: Situation) -> list[str]:
    deaths = situation.all(DeathRecorded) if situation.account.sees_names_at("") else ()
    return [reference for entry in deaths for reference in entry.fact.private.values()]


@answers_with_private(references)
def view(_query: ListDeaths, situation: Situation, private: Mapping[str, str]) -> DeathsView:
    first = {again.event.id: each[0].fact.number for each in situation.fold(Tags).deaths.values() for again in each[1:]}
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
        for entry in situation.all(DeathRecorded)
    )
    repeats = (
        Attention.to(
            VoidEntry,
            f"death:{row.entry}",
            f"Deaths {row.same_as} and {row.number} both have tag {row.tag}, and count as one. Void the later.",
        ).given(entry=row.entry)
        for row in rows
        if row.same_as and situation.incident.is_running
    )
    return DeathsView(
        items=rows, dead=Ledger(situation).dead, attention=tuple(repeats), offers=situation.offers(RecordDeath)
    )
