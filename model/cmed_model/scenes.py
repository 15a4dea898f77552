"""The places that patients leave from, and how many still wait at each."""

from collections import Counter
from collections.abc import Mapping

from cmed_model.census import tally
from cmed_model.history import Entry
from cmed_model.ledger import Ledger
from cmed_model.people import people
from cmed_model.person import Person
from cmed_model.situation import Situation, cached
from cmed_model.tags import Tags
from cmed_schemas.incidents import Location
from cmed_schemas.messages import Fact
from cmed_schemas.problems import NotFound
from cmed_schemas.scenes import SceneAdded, WaitingReported
from cmed_schemas.triage import Tally
from cmed_schemas.words import listed


def scenes(situation: Situation) -> dict[str | None, Location]:
    """By name. The place that was declared has none."""
    added = {entry.fact.scene: entry.fact.location for entry in situation.all(SceneAdded)}
    return {None: situation.incident.size_up.location, **added}  # type: ignore[dict-item]


def scene_named(situation: Situation, name: str | None) -> str | None:
    known = {each.casefold(): each for each in scenes(situation) if each}
    if name and name.casefold() not in known:
        others = f"The others are: {listed(known.values())}" if known else "Add it first with add-scene"
        raise NotFound(f"There is no scene {name}. {others}; or leave it out for the place that was declared.")
    return name and known[name.casefold()]


def sent_from(situation: Situation, scene: str | None, after: Entry[Fact] | None = None) -> Tally:
    return tally(
        stay
        for stay in Ledger(situation).from_the_scene()
        if stay.way and getattr(stay.way.entry.fact, "scene", None) == scene and (not after or stay.began > after.order)
    )


def waiting_report(situation: Situation, scene: str | None) -> Entry[WaitingReported] | None:
    reports = (entry for entry in situation.all(WaitingReported) if entry.fact.scene == scene)
    return max(reports, key=lambda entry: entry.order, default=None)


def has_own_word(situation: Situation) -> bool:
    """Whether the place that was declared has said who waits there, and more recently than triage has counted."""
    own, counted = waiting_report(situation, None), situation.incident.counted
    return own is not None and not (counted and counted.order > own.order)


@cached
def still_waiting(situation: Situation) -> Mapping[str | None, Tally]:
    """At each scene of which anything is known.

    A scene's own word stands, less those who have left since. Whoever was triaged and is in no other scene's word is
    at the place that was declared, unless that place has spoken more recently than triage.
    """
    reports = {name: report for name in scenes(situation) if (report := waiting_report(situation, name))}
    said = {name: (each.fact.counts - sent_from(situation, name, each)).floored() for name, each in reports.items()}
    records = situation.fold(Tags).by_record
    tagged = list({people(situation.history).by_record[each] for each in records})
    if (own := reports.get(None)) and has_own_word(situation):
        since = (each for each in tagged if not each.ways and each.tagged[0].first.order > own.order)
        return said | {None: Tally.greatest(said[None], Tally.of(each.category for each in since))}
    if not (tagged or situation.incident.size_up.triage):
        return said
    others: dict[str | None, Tally] = {name: left for name, left in said.items() if name}
    return {None: (_triaged_and_not_sent(tagged, situation) - Tally.sum(others.values())).floored(), **others}


def _triaged_and_not_sent(tagged: list[Person], situation: Situation) -> Tally:
    """Triage's counts hold those who are tagged, each in the color that they had when the counts were given."""
    incident = situation.incident
    waiting = Tally.of(each.category for each in tagged if not each.ways)
    if incident.size_up.triage is None:
        return waiting
    then = incident.counted.seq if incident.counted else 0
    untagged = (incident.size_up.triage - Tally.of(each.tagged[0].category_at(then) for each in tagged)).floored()
    left_with_tags = tally(stay for each in tagged for stay in each.course.stays if stay.is_from_the_scene)
    return (untagged + waiting - (Ledger(situation).sent - left_with_tags)).floored()


def on_scene(situation: Situation) -> Tally | None:
    """At all the scenes together, or None while nothing is known of the one that was declared."""
    waiting = still_waiting(situation)
    return Tally.sum(waiting.values()) if None in waiting else None


def residents_sent(situation: Situation) -> Counter[str | None]:
    """In an evacuation, by the category of bed that each needs."""
    return Counter(stay.bed for stay in Ledger(situation).from_the_scene())
