"""Which exports an account may have, and the making of one."""

from collections.abc import Iterable, Mapping
from zoneinfo import ZoneInfo

from cmed_core.requests import Requests
from cmed_core.service import answers
from cmed_model.situation import Situation
from cmed_records.exporting.catalogue import Export, catalogue
from cmed_records.exporting.snapshot import Snapshot
from cmed_records.workers import Workers
from cmed_schemas.exports import Exports, GetExport, ListExports, OfferedExport
from cmed_schemas.messages import API, File
from cmed_schemas.problems import Forbidden, NotFound
from cmed_schemas.words import listed, suggestion


@answers
def offered(_query: ListExports, situation: Situation) -> Exports:
    allowed = (each for each in catalogue().values() if situation.account.role in each.roles and each.when(situation))
    items = (
        OfferedExport(
            name=each.name,
            title=each.title,
            group=each.group,
            content_type=each.content_type,
            path=API + GetExport.route.path.format(incident=situation.incident.id, name=each.name),
        )
        for each in allowed
    )
    return Exports(items=tuple(items))


def _asked_for(query: GetExport, situation: Situation) -> Export:
    account = situation.account
    if (export := catalogue().get(query.name)) is None:
        raise NotFound(f"There is no export {query.name}.{suggestion(query.name, catalogue())}")
    if account.role not in export.roles:
        allowed = listed(sorted(export.roles), "or")
        raise Forbidden(f"{export.name} is for the role {allowed}, and {account.name} is {account.role}.")
    if not export.when(situation):
        raise NotFound(f"This incident has no {export.name} for {account.name}.")
    if query.hospital:
        situation.directory.hospital(query.hospital)
    return export


def private_references(query: GetExport, situation: Situation) -> Iterable[str]:
    return _asked_for(query, situation).needs(query, situation)


async def file(
    workers: Workers, requests: Requests, query: GetExport, situation: Situation, private: Mapping[str, str]
) -> File:
    export, incident = _asked_for(query, situation), situation.incident
    # Asked again, since a trip may have been redirected while the names were being fetched.
    visible = {each: private[each] for each in export.needs(query, situation) if each in private}
    for asked in export.asks(query):
        asked.admit(situation.account)
        visible[asked.request_name] = (await requests.send(asked, situation.account)).decode()
    day = incident.declaration.event.at.astimezone(ZoneInfo(situation.region.timezone)).date()
    content = await workers.run(_make, query, await Snapshot.of(situation), visible)
    name = f"{day}-{incident.mode}-{incident.id}-{export.name}"
    return File(name=name, content_type=export.content_type, content=content)


def _make(query: GetExport, snapshot: Snapshot, private: Mapping[str, str]) -> bytes:
    return catalogue()[query.name].make(query, snapshot.situation(), private)
