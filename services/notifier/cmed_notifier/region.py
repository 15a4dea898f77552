"""Applying a region file, and saying beforehand what that changes."""

import asyncio
from collections.abc import Iterator

from pydantic import BaseModel
from pydantic_core import to_json

from cmed_model import keys
from cmed_model.situation import Decision, Situation
from cmed_schemas.documents import read_document
from cmed_schemas.messages import Event
from cmed_schemas.problems import Refused
from cmed_schemas.region import ApplyRegion, PreviewRegion, Region, RegionApplied, RegionPreview, RegionView, ShowRegion


def its_key(_command: ApplyRegion, decision: Decision) -> str:
    return keys.region_key(decision.state.region)


def apply(command: ApplyRegion, decision: Decision) -> RegionApplied | Event:
    _refuse_another_region(command.region, decision)
    standing = decision.directory.applied
    if standing and (command.only_if_empty or not any(changes(decision.region, command.region))):
        return standing.event
    return RegionApplied(region=command.region)


def _refuse_another_region(region: Region, situation: Situation) -> None:
    if region.id != situation.state.region:
        raise Refused(f"This centre runs the region {situation.state.region}, and the file's id is {region.id}.")


def show(_query: ShowRegion, situation: Situation) -> RegionView:
    region, applied = situation.region, situation.directory.applied
    return RegionView(
        region=region, sectors=tuple(region.sectors), applied=applied.event.time if applied else situation.now
    )


async def preview(query: PreviewRegion, situation: Situation) -> RegionPreview:
    region = await asyncio.to_thread(read_document, Region, query.text)
    _refuse_another_region(region, situation)
    return RegionPreview(region=region, changes=tuple(changes(situation.region, region)))


def changes(old: Region, new: Region) -> Iterator[str]:
    yield from _differences("", old, new, but="hospitals")
    before, after = ({hospital.id: hospital for hospital in region.hospitals} for region in (old, new))
    for hospital in after.values():
        if hospital.id in before:
            yield from _differences(f"{hospital.id}: ", before[hospital.id], hospital)
        else:
            yield f"Adds {hospital.id}, {hospital.name}."
    yield from (f"Removes {hospital.id}, {hospital.name}." for hospital in before.values() if hospital.id not in after)


def _differences(prefix: str, old: BaseModel, new: BaseModel, but: str = "") -> Iterator[str]:
    for field in (field for field in type(new).model_fields if field != but):
        was, now = getattr(old, field), getattr(new, field)
        if isinstance(was, BaseModel) and isinstance(now, BaseModel):
            yield from _differences(f"{prefix}{field}.", was, now)
        elif was != now:
            yield f"{prefix}{field} changes from {_shown(was)} to {_shown(now)}."


def _shown(value: object) -> str:
    text = "nothing" if value in (None, ()) else to_json(value).decode()
    return text if len(text) <= 120 else f"{text[:120]}…"
