"""An incident's entries in the order recorded, and pages of them."""

from collections.abc import Iterator, Sequence
from heapq import merge
from itertools import islice
from math import inf
from operator import attrgetter
from urllib.parse import urlencode

from cmed_model.context import QueryContext, cached
from cmed_model.history import Entry
from cmed_model.kinds import CLOSURES
from cmed_schemas.features.capacity import ClosureFact
from cmed_schemas.features.incidents.corrections import IncidentsMerged
from cmed_schemas.features.timeline import PagedQuery
from cmed_schemas.messages import API, Fact

PAGE = 1000
_SEQ = attrgetter("seq")


def timeline(context: QueryContext) -> list[Entry[Fact]]:
    """The incident's own entries that the account may see and, for a real incident, the closures that bore on it."""
    return list(newest_first(context))[::-1]


def story(context: QueryContext, last: int | None = None) -> list[Entry[Fact]]:
    """The timeline as people read it, or only its last entries."""
    return list(islice((entry for entry in newest_first(context) if not entry.fact.bookkeeping), last))[::-1]


def newest_first(context: QueryContext) -> Iterator[Entry[Fact]]:
    return newest_of(context.history.entries, real_closures(context), context)


def newest_of(
    own: Sequence[Entry[Fact]], closures: Sequence[Entry[Fact]], context: QueryContext
) -> Iterator[Entry[Fact]]:
    """Those of the incident's entries and of the closures that the account may see, newest first."""
    if context.last(IncidentsMerged):
        own = sorted(own, key=_SEQ)
    entries = merge(reversed(own), reversed(closures), key=_SEQ, reverse=True) if closures else reversed(own)
    return (entry for entry in entries if context.account.role in entry.fact.audience)


@cached
def real_closures(context: QueryContext) -> Sequence[Entry[Fact]]:
    """Those made while a real incident was open."""
    incident = context.incident
    began, ended = incident.declaration.seq, incident.closing.seq if incident.closing else inf
    histories = context.state.records(CLOSURES).values() if incident.is_real else ()
    made = (entry for history in histories for entry in history.all(ClosureFact) if began < entry.seq < ended)
    return sorted((entry for entry in made if entry.neighbor in incident.regions), key=_SEQ)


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
