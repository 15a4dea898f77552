"""The places that patients leave from, and how many still wait at each."""

from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_model.trips import Trip, Trips
from cmed_schemas.incidents import Location
from cmed_schemas.problems import NotFound
from cmed_schemas.scenes import SceneAdded, WaitingReported
from cmed_schemas.triage import Category, Tally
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


def sent_from(situation: Situation, scene: str | None) -> list[Trip]:
    return [trip for trip in situation.fold(Trips).from_the_scene() if trip.departure.fact.scene == scene]


def waiting_report(situation: Situation, scene: str | None) -> Entry[WaitingReported] | None:
    reports = (entry for entry in situation.all(WaitingReported) if entry.fact.scene == scene)
    return max(reports, key=lambda entry: entry.order, default=None)


def still_waiting(situation: Situation, scene: str | None) -> Tally | None:
    """The scene's last word, less those who have left since."""
    if (report := waiting_report(situation, scene)) is None:
        return None
    since = (trip.load.counts for trip in sent_from(situation, scene) if trip.departure.order > report.order)
    left = report.fact.counts - Tally.sum(since)
    return Tally(**{category.value: max(0, left[category]) for category in Category})
