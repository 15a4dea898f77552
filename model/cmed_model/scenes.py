"""The places that patients leave from, and how many still wait at each."""

from collections import Counter
from collections.abc import Mapping

from cmed_model.census import tally
from cmed_model.context import QueryContext, cached
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.people import people
from cmed_model.person import Person
from cmed_model.tags import Tags
from cmed_schemas.features.incidents.declaring import Location
from cmed_schemas.features.scenes import SceneAdded, WaitingReported
from cmed_schemas.messages import Fact
from cmed_schemas.problems import NotFound
from cmed_schemas.triage import Tally
from cmed_schemas.words import listed


def scenes(context: QueryContext) -> dict[str | None, Location]:
    """By name. The place that was declared has none."""
    added = {entry.fact.scene: entry.fact.location for entry in context.all(SceneAdded)}
    return {None: context.incident.size_up.location, **added}  # type: ignore[dict-item]


def scene_named(context: QueryContext, name: str | None) -> str | None:
    known = {each.casefold(): each for each in scenes(context) if each}
    if name and name.casefold() not in known:
        others = f"The others are: {listed(known.values())}" if known else "Add it first with add-scene"
        raise NotFound(f"There is no scene {name}. {others}; or leave it out for the place that was declared.")
    return name and known[name.casefold()]


def sent_from(context: QueryContext, scene: str | None, after: Entry[Fact] | None = None) -> Tally:
    return tally(
        stay
        for stay in Ledger(context).from_the_scene()
        if stay.way and getattr(stay.way.entry.fact, "scene", None) == scene and (not after or stay.began > after.order)
    )


def waiting_report(context: QueryContext, scene: str | None) -> Entry[WaitingReported] | None:
    reports = (entry for entry in context.all(WaitingReported) if entry.fact.scene == scene)
    return max(reports, key=lambda entry: entry.order, default=None)


def has_own_word(context: QueryContext) -> bool:
    """Whether the place that was declared has said who waits there, and more recently than triage has counted."""
    own, counted = waiting_report(context, None), context.incident.counted
    return own is not None and not (counted and counted.order > own.order)


@cached
def still_waiting(context: QueryContext) -> Mapping[str | None, Tally]:
    """At each scene of which anything is known.

    A scene's own word stands, less those who have left since. Whoever was triaged and is in no other scene's word is
    at the place that was declared, unless that place has spoken more recently than triage.
    """
    reports = {name: report for name in scenes(context) if (report := waiting_report(context, name))}
    said = {name: (each.fact.counts - sent_from(context, name, each)).floored() for name, each in reports.items()}
    records = context.fold(Tags).by_record
    tagged = list({people(context.history).by_record[each] for each in records})
    if (own := reports.get(None)) and has_own_word(context):
        since = (each for each in tagged if not each.ways and each.tagged[0].first.order > own.order)
        return said | {None: Tally.greatest(said[None], Tally.of(each.category for each in since))}
    if not (tagged or context.incident.size_up.triage):
        return said
    others: dict[str | None, Tally] = {name: left for name, left in said.items() if name}
    return {None: (_triaged_and_not_sent(tagged, context) - Tally.sum(others.values())).floored(), **others}


def _triaged_and_not_sent(tagged: list[Person], context: QueryContext) -> Tally:
    """Triage's counts hold those who are tagged, each in the color that they had when the counts were given."""
    incident = context.incident
    waiting = Tally.of(each.category for each in tagged if not each.ways)
    if incident.size_up.triage is None:
        return waiting
    then = incident.counted.seq if incident.counted else 0
    untagged = (incident.size_up.triage - Tally.of(each.tagged[0].category_at(then) for each in tagged)).floored()
    left_with_tags = tally(stay for each in tagged for stay in each.course.stays if stay.is_from_the_scene)
    return (untagged + waiting - (Ledger(context).sent - left_with_tags)).floored()


def on_scene(context: QueryContext) -> Tally | None:
    """At all the scenes together, or None while nothing is known of the one that was declared."""
    waiting = still_waiting(context)
    return Tally.sum(waiting.values()) if None in waiting else None


def residents_sent(context: QueryContext) -> Counter[str | None]:
    """In an evacuation, by the category of bed that each needs."""
    return Counter(stay.bed for stay in Ledger(context).from_the_scene())
