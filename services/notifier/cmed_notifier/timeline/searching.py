"""Finding an entry, however old, by a few words of it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from cmed_model.context import QueryContext
from cmed_model.history import Changes, Entry, Fold
from cmed_model.timeline import newest_of, real_closures
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient
from cmed_schemas.triage import Category


class _ByParty(Fold):
    """The entries that each account made, and those that concern each hospital."""

    takes_voided = True

    def __init__(self) -> None:
        self.entries: defaultdict[tuple[str, str], list[Entry[Fact]]] = defaultdict(list)

    def apply(self, entry: Entry[Fact]) -> Changes:
        parties = () if entry.fact.bookkeeping else _parties(entry)
        for party in parties:
            self.entries[party].append(entry)
        return parties


def _parties(entry: Entry[Fact]) -> set[tuple[str, str]]:
    return {("account", entry.event.actor), *(("hospital", each) for each in entry.fact.addressees or ())}


def own_entries(context: QueryContext) -> Iterator[Entry[Fact]]:
    """Those that this account made, or that concern its hospital, newest first."""
    own = {("account", context.account.name), ("hospital", context.account.hospital or "")}
    found = {each.event.id: each for party in own for each in context.fold(_ByParty, party).entries.get(party, ())}
    closures = [each for each in real_closures(context) if own & _parties(each)]
    return newest_of(sorted(found.values(), key=lambda each: each.seq), closures, context)


def holds(text: str, entry: Entry[Fact], context: QueryContext) -> bool:
    held, typed = _words(" ".join(_texts(entry, context))), _words(text)
    return all(any(_fits(word, each) for each in held) for word in typed) and all(
        any(_fits(word, before) and number == after for before, after in pairwise(held))
        for word, number in _call_signs(typed)
    )


def _call_signs(typed: list[str]) -> Iterator[tuple[str, str]]:
    """A short number belongs to the word before it, unless it counts a color: Medic 1 is not Medic 2 with 1 red."""
    for word, number, following in zip(typed, typed[1:], [*typed[2:], ""], strict=False):
        counts_a_color = following and any(each.startswith(following) for each in Category)
        if word.isalpha() and re.fullmatch(r"\d\d?", number) and not counts_a_color:
            yield word, number


def _words(text: str) -> list[str]:
    """Medic5 is two words, as Medic 5 is. A time is one."""
    return re.findall(r"\d+(?::\d+)?|[^\W\d_]+", text.casefold())


def _fits(typed: str, word: str) -> bool:
    """A number must be whole, so that Medic 1 does not find Medic 12."""
    return word == typed if typed.isdigit() else word.startswith(typed)


def _texts(entry: Entry[Fact], context: QueryContext) -> Iterator[str]:
    event, fact = entry.event, entry.fact
    clock = context.region.clock(event.at)
    yield from (fact.describe(context.directory.name), event.actor, event.type, clock, clock.replace(":", ""))
    yield from filter(None, (getattr(fact, part, None) for part in ("hospital", "previous", "origin", "tag")))
    for value in vars(fact).values():
        for each in value if isinstance(value, tuple) else (value,):
            yield from (
                filter(None, (each.tag and f"tag {each.tag}", each.alias)) if isinstance(each, LoggedPatient) else ()
            )
