"""An incident's entries in the order recorded, and pages of them."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from operator import attrgetter
from urllib.parse import urlencode

from cmed_model import keys
from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_schemas.capacity import ClosureFact
from cmed_schemas.corrections import IncidentsMerged
from cmed_schemas.history import PagedQuery
from cmed_schemas.messages import API, Fact

PAGE = 1000


def timeline(situation: Situation) -> list[Entry[Fact]]:
    """The incident's own entries that the account may see and, for a real incident, the closures that bore on it."""
    return list(_newest_first(situation))[::-1]


def story(situation: Situation, last: int | None = None) -> list[Entry[Fact]]:
    """The timeline as people read it, or only its last entries."""
    return list(islice((entry for entry in _newest_first(situation) if not entry.fact.bookkeeping), last))[::-1]


def _newest_first(situation: Situation) -> Iterator[Entry[Fact]]:
    entries = situation.history.entries
    closures = _real_closures(situation) if situation.incident.is_real else []
    if closures or situation.last(IncidentsMerged):
        entries = sorted([*entries, *closures], key=attrgetter("seq"))
    return (entry for entry in reversed(entries) if situation.account.role in entry.fact.audience)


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
    if len(rest) <= PAGE:
        return rest, None
    asked = query.model_dump(mode="json", exclude_defaults=True, exclude={"incident", "after"})
    return rest[:PAGE], f"{path}?{urlencode({'after': rest[PAGE - 1].seq} | asked, safe=':')}"
