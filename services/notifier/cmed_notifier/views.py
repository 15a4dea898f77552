"""Incidents, their events and their timelines."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from cmed_core.service import answers
from cmed_model.categories import categories
from cmed_model.ledger import Ledger
from cmed_model.plausible_places import far_from_the_region
from cmed_model.situation import Situation, cached
from cmed_model.struck import is_struck
from cmed_model.timeline import newest_first, page, timeline
from cmed_notifier import procedures
from cmed_notifier.closing import left_behind
from cmed_notifier.duplicates import pairs
from cmed_notifier.searching import holds, own_entries
from cmed_notifier.voiding import may_change, trip_of
from cmed_schemas.access import Account, Role
from cmed_schemas.attention import Attention, Urgency
from cmed_schemas.corrections import CancelIncident, MergeIncidents, ReclassifyIncident, ReopenIncident
from cmed_schemas.history import EventPage, ListEvents, ShowTimeline, Timeline, TimelineEntry
from cmed_schemas.incidents import IncidentView, ListOpenIncidents, OpenIncidents, ShowIncident, UpdateIncident
from cmed_schemas.messages import Command


@answers
def incident(_query: ShowIncident, situation: Situation) -> IncidentView:
    shown = situation.incident
    is_minded = shown.is_running and not (shown.neighbour or shown.declaration.fact.scheduled)
    return IncidentView(
        **dict(shown.summary()),
        attention=_attention(situation) if is_minded else (),
        views=procedures.views(situation),
        offers=procedures.offers(situation),
        remedies=_remedies(situation),
        categories=categories(situation.region, situation),
        left_behind=left_behind(situation) if shown.is_open else (),
    )


def _remedies(situation: Situation) -> tuple[str, ...]:
    shown = situation.incident
    if shown.neighbour or shown.merged_into:
        return ()
    others = (each for each in situation.state.open_incidents() if each is not shown and not each.neighbour)
    by_itself = shown.declaration.fact.scheduled
    commands: dict[type[Command], bool] = {
        ReopenIncident: not (shown.is_open or by_itself),
        MergeIncidents: shown.is_open and any(each.mode is shown.mode for each in others),
        ReclassifyIncident: shown.is_open and not by_itself,
        CancelIncident: not shown.is_cancelled,
    }
    return tuple(each.request_name for each, can in commands.items() if can and situation.account.role in each.roles)


@cached
def _attention(situation: Situation) -> tuple[Attention, ...]:
    return *pairs(situation), *_missing(situation)


def _missing(situation: Situation) -> Iterator[Attention]:
    size_up, gaps = situation.incident.size_up, {}
    if (point := size_up.location.point) and (far := far_from_the_region(point, situation.region)):
        yield Attention.to(UpdateIncident, "far", f"{far} Check the place, or the advice is wrong.", Urgency.NOW)
    if not situation.incident.wants_counts:
        return
    if size_up.potential:
        gaps["potential"] = "This is a potential incident. Confirm it, or close it."
    if point is None:
        gaps["position"] = "Put the scene on the map, so that advice can weigh travel."
    if size_up.patients is None:
        gaps["estimate"] = "Ask the scene how many patients there are."
    elif size_up.triage and size_up.triage.total > size_up.patients:
        gaps["estimate"] = f"{size_up.triage.total} are triaged and the estimate is {size_up.patients}. Raise it."
    elif (sent := Ledger(situation).sent.total) > size_up.patients:
        gaps["estimate"] = (
            f"{sent} have been sent and the estimate is {size_up.patients}. Raise it, or check the trips."
        )
    for gap, text in gaps.items():
        yield Attention.to(UpdateIncident, gap, text)


@answers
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


@answers
def events(query: ListEvents, situation: Situation) -> EventPage:
    entries, following = page(timeline(situation), query)
    return EventPage(items=tuple(entry.event for entry in entries), next=following)


@answers
def sentences(query: ShowTimeline, situation: Situation) -> Timeline:
    account = situation.account
    found = (each for each in (own_entries if query.mine else newest_first)(situation) if not each.fact.bookkeeping)
    wanted = (each for each in found if holds(query.text, each, situation)) if query.text else found
    entries, following = page(list(islice(wanted, query.last))[::-1], query)
    items = (_line(situation, entry.key, entry.event.id, account.role, account.hospital) for entry in entries)
    return Timeline(items=tuple(items), next=following)


@cached
def _line(situation: Situation, key: str, event_id: str, role: Role, own: str | None) -> TimelineEntry:
    entry = situation.state.entry(key, event_id)
    situation = replace(situation, account=Account(name="", role=role, hospital=own))
    event, trip = entry.event, trip_of(entry, situation)
    is_voided, can = event.id in situation.history.voided, may_change(entry, situation)
    return TimelineEntry(
        id=event.id,
        type=event.type,
        time=event.time,
        at=event.at,
        actor=event.actor,
        text=entry.fact.told(situation.directory.name),
        hospital=entry.fact.scope.hospital,
        late=event.late,
        voided=is_struck(entry, situation),
        may_void=can and not is_voided,
        may_restore=can and is_voided,
        trip=trip and trip.id,
    )
