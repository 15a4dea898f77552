"""An incident's events, and the same as sentences."""

from dataclasses import replace
from itertools import islice

from cmed_core.service import answers
from cmed_model.context import QueryContext, cached
from cmed_model.struck import is_struck
from cmed_model.timeline import newest_first, page, timeline
from cmed_model.voiding import trip_of
from cmed_notifier.timeline.searching import holds, own_entries
from cmed_notifier.timeline.voiding import may_change
from cmed_schemas.access import Account
from cmed_schemas.features.timeline import EventPage, ListEvents, ShowTimeline, Timeline, TimelineEntry
from cmed_schemas.messages import COMMANDS, ROUTES


@answers
def events(query: ListEvents, context: QueryContext) -> EventPage:
    entries, following = page(timeline(context), query)
    return EventPage(items=tuple(entry.event for entry in entries), next=following)


@answers
def sentences(query: ShowTimeline, context: QueryContext) -> Timeline:
    account = context.account
    found = (each for each in (own_entries if query.mine else newest_first)(context) if not each.fact.bookkeeping)
    wanted = (each for each in found if holds(query.text, each, context)) if query.text else found
    entries, following = page(list(islice(wanted, query.last))[::-1], query)
    reader = account.model_copy(update={"name": ""})
    items = (_line(context, entry.key, entry.event.id, reader) for entry in entries)
    return Timeline(items=tuple(items), next=following)


@cached
def _line(context: QueryContext, key: str, event_id: str, reader: Account) -> TimelineEntry:
    entry = context.state.entry(key, event_id)
    context = replace(context, account=reader)
    event, trip = entry.event, trip_of(entry, context)
    is_voided, can = event.id in context.history.voided, may_change(entry, context)
    struck, correction, sound = is_struck(entry, context), entry.fact.corrected_by, entry.fact.played_by
    return TimelineEntry(
        id=event.id,
        type=event.type,
        time=event.time,
        at=event.at,
        actor=event.actor,
        text=entry.fact.describe(context.directory.name),
        hospital=entry.fact.scope.hospital,
        late=event.late,
        voided=struck,
        may_void=can and not is_voided,
        may_restore=can and is_voided,
        may_correct=bool(correction and trip and not struck and reader.role in COMMANDS[correction].roles),
        may_play=bool(sound and reader.role in ROUTES[sound].roles and not reader.incident),
        trip=trip and trip.id,
    )
