"""Applying a region file, and saying beforehand what that changes."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from zoneinfo import ZoneInfo

from pydantic import BaseModel
from pydantic_core import to_json

from cmed_core.service import answers, decides_under
from cmed_model import keys
from cmed_model.situation import Decision, Situation
from cmed_schemas.documents import read_document
from cmed_schemas.messages import Event
from cmed_schemas.practice import SEALED
from cmed_schemas.problems import Refused
from cmed_schemas.region import ApplyRegion, PreviewRegion, Region, RegionApplied, RegionPreview, RegionView, ShowRegion

RECENT = 10
"""How many of the last changes a preview is compared with."""


def its_key(_command: ApplyRegion, decision: Decision) -> str:
    return keys.region_key(decision.state.region)


@decides_under(its_key)
def apply(command: ApplyRegion, decision: Decision) -> RegionApplied | Event:
    _refuse_another_region(command.region, decision)
    standing, region = decision.directory.applied, sealed(command.region, decision.seal)
    if standing and (command.only_if_empty or not any(changes(decision.region, region))):
        return standing.event
    if standing and command.replaces not in {None, standing.event.id}:
        raise Refused(f"{standing.event.actor} has changed the region since your preview. See what it changes again.")
    return RegionApplied(region=region)


def sealed(region: Region, seal: Callable[[str], str]) -> Region:
    """The region as the log holds it, with each contact's addresses and secret replaced by a seal."""

    def hidden(text: str, kind: str) -> str:
        return text if f" {SEALED}" in text else f"{kind} {SEALED}{seal(text)}"

    contacts = (
        contact.model_copy(
            update={
                "channels": tuple(hidden(each, each.partition(":")[0].lower()) for each in contact.channels),
                "secret": contact.secret and hidden(contact.secret, "secret"),
            }
        )
        for contact in region.contacts
    )
    return region.model_copy(update={"contacts": tuple(contacts)})


def _refuse_another_region(region: Region, situation: Situation) -> None:
    if region.id != situation.state.region:
        raise Refused(f"This centre runs the region {situation.state.region}, and the file's id is {region.id}.")


@answers
def show(_query: ShowRegion, situation: Situation) -> RegionView:
    region, applied = situation.region, situation.directory.applied
    return RegionView(
        region=region, sectors=tuple(region.sectors), applied_at=applied.event.time if applied else situation.clock
    )


@answers
async def preview(query: PreviewRegion, situation: Situation) -> RegionPreview:
    region = await asyncio.to_thread(read_document, Region, query.text)
    _refuse_another_region(region, situation)
    changed, standing = (
        tuple(changes(situation.region, sealed(region, situation.state.seal))),
        situation.directory.applied,
    )
    return RegionPreview(
        region=region,
        changes=changed,
        undoes=tuple(_undone(set(changed), situation)),
        replaces=standing.event.id if standing else None,
    )


def _undone(changed: set[str], situation: Situation) -> Iterator[str]:
    applied = situation.state.history(keys.region_key(situation.state.region)).all(RegionApplied)
    own = [entry for entry in applied if not entry.neighbour][-RECENT - 1 :]
    for before, after in reversed(list(pairwise(own))):
        when = after.event.time.astimezone(ZoneInfo(situation.region.timezone))
        for each in filter(changed.__contains__, changes(after.fact.region, before.fact.region)):
            changed.remove(each)
            yield f"This undoes what {after.event.actor} applied on {when:%Y-%m-%d at %H:%M}. {each}"


def changes(old: Region, new: Region) -> Iterator[str]:
    lists = [name for name in Region.model_fields if any(_has_ids(getattr(each, name)) for each in (old, new))]
    yield from _differences("", old, new, but=lists)
    for name in lists:
        before, after = ({item.id: item for item in getattr(region, name)} for region in (old, new))
        for item in after.values():
            if item.id in before:
                yield from _differences(f"{item.id}: ", before[item.id], item)
            else:
                yield f"Adds {item.id}, {item.name}."
        yield from (f"Removes {item.id}, {item.name}." for item in before.values() if item.id not in after)
        if name != "hospitals" and before.keys() == after.keys() and list(before) != list(after):
            yield f"The order of {name} changes."


def _has_ids(value: object) -> bool:
    return isinstance(value, tuple) and any(hasattr(item, "id") for item in value[:1])


def _differences(prefix: str, old: BaseModel, new: BaseModel, but: Sequence[str] = ()) -> Iterator[str]:
    for field in (field for field in type(new).model_fields if field not in but):
        was, now = getattr(old, field), getattr(new, field)
        if isinstance(was, BaseModel) and isinstance(now, BaseModel):
            yield from _differences(f"{prefix}{field}.", was, now)
        elif was != now:
            yield f"{prefix}{field} changes from {_shown(was)} to {_shown(now)}."


def _shown(value: object) -> str:
    text = "nothing" if value in (None, ()) else to_json(value).decode()
    return text if len(text) <= 120 else f"{text[:120]}…"
