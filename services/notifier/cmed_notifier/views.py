"""Incidents, their events and their timelines."""

from collections.abc import Iterator

from cmed_model.incident import Incident
from cmed_model.situation import Situation
from cmed_model.timeline import page, story, timeline
from cmed_notifier import procedures
from cmed_notifier.voiding import may_void
from cmed_schemas.attention import Attention
from cmed_schemas.history import EventPage, ListEvents, ShowTimeline, Timeline, TimelineEntry
from cmed_schemas.incidents import IncidentView, ListOpenIncidents, OpenIncidents, ShowIncident, UpdateIncident


def incident(_query: ShowIncident, situation: Situation) -> IncidentView:
    shown = situation.incident
    return IncidentView(
        **dict(shown.summary()),
        attention=tuple(_missing(shown)) if shown.is_running and not shown.neighbour else (),
        views=procedures.views(situation),
        offers=procedures.offers(situation),
    )


def _missing(shown: Incident) -> Iterator[Attention]:
    size_up = shown.size_up
    gaps = {}
    if shown.declaration.fact.scheduled or not shown.wants_counts:
        return
    if size_up.potential:
        gaps["potential"] = "This is a potential incident. Confirm it, or close it."
    if size_up.location.point is None:
        gaps["position"] = "Put the scene on the map, so that advice can weigh travel."
    if size_up.patients is None:
        gaps["estimate"] = "Ask the scene how many patients there are."
    elif size_up.triage and size_up.triage.total > size_up.patients:
        gaps["estimate"] = f"{size_up.triage.total} are triaged and the estimate is {size_up.patients}. Raise it."
    for gap, text in gaps.items():
        yield Attention.to(UpdateIncident, gap, text)


def open_incidents(_query: ListOpenIncidents, situation: Situation) -> OpenIncidents:
    still_open = situation.state.open_incidents()
    account = situation.account
    late = (
        each
        for each in situation.state.incidents()
        if each.late_trips and account.hospital in (None, *each.late_trips.values())
    )
    return OpenIncidents(
        items=tuple(each.summary() for each in still_open if account.reaches(each.id)),
        late=tuple(
            each.summary() for each in late if account.reaches(each.id) and each.concerns(situation.state.region)
        ),
    )


def events(query: ListEvents, situation: Situation) -> EventPage:
    entries, following = page(timeline(situation), query)
    return EventPage(items=tuple(entry.event for entry in entries), next=following)


def sentences(query: ShowTimeline, situation: Situation) -> Timeline:
    entries, following = page(story(situation, query.last), query)
    voided = situation.history.voided
    items = (
        TimelineEntry(
            id=entry.event.id,
            type=entry.event.type,
            time=entry.event.time,
            at=entry.event.at,
            actor=entry.event.actor,
            text=entry.fact.told(situation.directory.name),
            hospital=getattr(entry.fact, "hospital", None),
            late=entry.event.late,
            voided=entry.event.id in voided,
            may_void=entry.event.id not in voided and may_void(situation.account, entry),
        )
        for entry in entries
    )
    return Timeline(items=tuple(items), next=following)
