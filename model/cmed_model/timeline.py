"""An incident's entries in the order recorded, and pages of them."""

from collections.abc import Sequence
from math import inf

from cmed_model import keys
from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_schemas.capacity import ClosureFact
from cmed_schemas.history import PagedQuery
from cmed_schemas.messages import API, Fact

PAGE = 1000


def timeline(situation: Situation) -> list[Entry[Fact]]:
    """The incident's own entries that the account may see and, for a real incident, the closures that bore on it."""
    entries = situation.history.entries
    if situation.incident.is_real:
        entries = sorted([*entries, *_real_closures(situation)], key=lambda entry: entry.seq)
    return [entry for entry in entries if situation.account.role in entry.fact.audience]


def story(situation: Situation) -> list[Entry[Fact]]:
    """The timeline as people read it."""
    return [entry for entry in timeline(situation) if not entry.fact.bookkeeping]


def _real_closures(situation: Situation) -> list[Entry[Fact]]:
    incident = situation.incident
    began, ended = incident.declaration.seq, incident.closing.seq if incident.closing else inf
    return [
        entry
        for key, history in situation.state.histories.items()
        if not keys.is_incident(key)
        for entry in history.entries
        if isinstance(entry.fact, ClosureFact) and began < entry.seq < ended and entry.neighbour in incident.regions
    ]


def page(entries: Sequence[Entry[Fact]], query: PagedQuery) -> tuple[list[Entry[Fact]], str | None]:
    """The entries that the query asks for, and the path of the next page."""
    rest = [entry for entry in entries if entry.seq > query.after]
    if query.last:
        return rest[-query.last :], None
    path = API + query.route.path.format(incident=query.incident)
    as_of = f"&as_of={query.as_of:%Y-%m-%dT%H:%M:%S.%fZ}" if query.as_of else ""
    return rest[:PAGE], f"{path}?after={rest[PAGE - 1].seq}{as_of}" if len(rest) > PAGE else None
