"""Importing a list into the running region."""

import hashlib
import uuid
from dataclasses import dataclass

from cmed_core.bucket import Bucket
from cmed_core.requests import Requests
from cmed_model.context import QueryContext
from cmed_records.importing.listing import read_list
from cmed_records.importing.merging import MOST_HOSPITALS, merge, too_many
from cmed_records.workers.pool import Workers
from cmed_schemas.base import Model
from cmed_schemas.features.importing import ImportedRegion, ImportRegion
from cmed_schemas.features.region.file import ApplyRegion, Hospital, Region
from cmed_schemas.problems import Refused
from cmed_schemas.reading import read

_KEY = "as-listed"


class AsListed(Model):
    """What the lists have said of each hospital, by which the next import tells an edit from a list's change."""

    hospitals: tuple[Hospital, ...] = ()


@dataclass(frozen=True)
class Importer:
    bucket: Bucket
    workers: Workers
    requests: Requests

    async def answer(self, query: ImportRegion, context: QueryContext) -> ImportedRegion:
        stored, region, standing = await self.bucket.get(_KEY), context.region, context.directory.applied
        before = AsListed.model_validate_json(stored.payload) if stored else AsListed()
        spoken_for = {each.id for each in (*region.hospitals, *region.participants, *before.hospitals)}
        removed = [each for key, each in context.directory.roster("").known.items() if key not in spoken_for]
        imported, after = await self.workers.run(_imported, query, region, [*before.hospitals, *removed])
        if query.apply is None:
            return imported
        if query.apply != imported.preview or context.region is not region:
            raise Refused("The region or the list has changed since that preview. Look at it again before applying.")
        change = ApplyRegion(region=imported.region, replaces=standing.event.id if standing else None)
        await self.requests.command(change, context.account, str(uuid.uuid4()))
        await self.bucket.put(_KEY, after.model_dump_json(exclude_defaults=True).encode())
        return imported.model_copy(update={"applied": True})


def _imported(query: ImportRegion, region: Region, before: list[Hospital]) -> tuple[ImportedRegion, AsListed]:
    listing = read_list(query.content, query)
    if len(listing.hospitals) > MOST_HOSPITALS:
        raise too_many(len(listing.hospitals))
    merged = merge(listing, [*region.hospitals, *region.participants], before)
    hospitals, participants = (
        tuple(each.model_copy(update=merged.changed.get(each.id)) for each in members)
        for members in (region.hospitals, region.participants)
    )
    if len(hospitals := (*hospitals, *merged.added)) > MOST_HOSPITALS:
        raise too_many(len(hospitals))
    region = read(Region, region.model_copy(update={"hospitals": hospitals, "participants": participants}).model_dump())
    imported = ImportedRegion(
        region=region,
        rows=listing.rows,
        added=tuple(each.id for each in merged.added),
        changed=tuple(merged.changed),
        filtered=len(listing.elsewhere),
        remarks=(*listing.remarks, *merged.remarks),
        preview=hashlib.sha256(region.model_dump_json().encode()).hexdigest()[:20],
        applied=False,
    )
    return imported, AsListed(hospitals=tuple(merged.as_listed.values()))
