"""Applying a region file, and saying beforehand what that changes."""

import asyncio
from collections.abc import Callable, Iterator
from itertools import pairwise
from zoneinfo import ZoneInfo

from cmed_core.service import answers, decides_under
from cmed_model import keys
from cmed_model.context import CommandContext, QueryContext
from cmed_notifier.region.differences import changes
from cmed_schemas.documents import read_document
from cmed_schemas.features.region.file import (
    ApplyRegion,
    PreviewRegion,
    Region,
    RegionApplied,
    RegionPreview,
    RegionView,
    ShowRegion,
)
from cmed_schemas.features.region.procedures import SEALED
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused

RECENT = 10
"""How many of the last changes a preview is compared with."""


def its_key(_command: ApplyRegion, context: CommandContext) -> str:
    return keys.region_key(context.state.region)


@decides_under(its_key)
def apply(command: ApplyRegion, context: CommandContext) -> RegionApplied | Event:
    _refuse_another_region(command.region, context)
    standing, region = context.directory.applied, sealed(command.region, context.seal)
    if standing and (command.only_if_empty or not any(changes(context.region, region))):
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


def _refuse_another_region(region: Region, context: QueryContext) -> None:
    if region.id != context.state.region:
        raise Refused(f"This center runs the region {context.state.region}, and the file's id is {region.id}.")


@answers
def show(_query: ShowRegion, context: QueryContext) -> RegionView:
    region, applied = context.region, context.directory.applied
    return RegionView(
        region=region, sectors=tuple(region.sectors), applied_at=applied.event.time if applied else context.clock
    )


@answers
async def preview(query: PreviewRegion, context: QueryContext) -> RegionPreview:
    region = await asyncio.to_thread(read_document, Region, query.text)
    _refuse_another_region(region, context)
    changed, standing = (
        tuple(changes(context.region, sealed(region, context.state.seal))),
        context.directory.applied,
    )
    return RegionPreview(
        region=region,
        changes=changed,
        undoes=tuple(_undone(set(changed), context)),
        replaces=standing.event.id if standing else None,
    )


def _undone(changed: set[str], context: QueryContext) -> Iterator[str]:
    applied = context.state.history(keys.region_key(context.state.region)).all(RegionApplied)
    own = [entry for entry in applied if not entry.neighbor][-RECENT - 1 :]
    for before, after in reversed(list(pairwise(own))):
        when = after.event.time.astimezone(ZoneInfo(context.region.timezone))
        for each in filter(changed.__contains__, changes(after.fact.region, before.fact.region)):
            changed.remove(each)
            yield f"This undoes what {after.event.actor} applied on {when:%Y-%m-%d at %H:%M}. {each}"
