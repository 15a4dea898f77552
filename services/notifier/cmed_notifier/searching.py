"""Finding an entry, however old, by a few words of it."""

import re
from collections.abc import Iterator

from cmed_model.history import Entry
from cmed_model.situation import Situation
from cmed_schemas.history import ShowTimeline
from cmed_schemas.messages import Fact
from cmed_schemas.patients import LoggedPatient


def is_wanted(entry: Entry[Fact], query: ShowTimeline, situation: Situation) -> bool:
    account = situation.account
    is_mine = entry.event.actor == account.name or account.hospital in (entry.fact.addressees or ())
    if query.mine and not is_mine:
        return False
    held = _words(" ".join(_texts(entry, situation))) if query.text else []
    return all(any(_fits(word, each) for each in held) for word in _words(query.text or ""))


def _words(text: str) -> list[str]:
    """Medic5 is two words, as Medic 5 is. A time is one."""
    return re.findall(r"\d+(?::\d+)?|[^\W\d_]+", text.casefold())


def _fits(typed: str, word: str) -> bool:
    """A number must be whole, so that Medic 1 does not find Medic 12."""
    return word == typed if typed.isdigit() else word.startswith(typed)


def _texts(entry: Entry[Fact], situation: Situation) -> Iterator[str]:
    event, fact = entry.event, entry.fact
    clock = situation.region.clock(event.at)
    yield from (fact.told(situation.directory.name), event.actor, event.type, clock, clock.replace(":", ""))
    yield from filter(None, (getattr(fact, part, None) for part in ("hospital", "previous", "origin", "tag")))
    for value in vars(fact).values():
        for each in value if isinstance(value, tuple) else (value,):
            yield from filter(None, (each.tag, each.alias)) if isinstance(each, LoggedPatient) else ()
