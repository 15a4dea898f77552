"""Forms for the binder, and the downtime pack between incidents."""

from cmed_core.requests import Requests
from cmed_core.service import answers
from cmed_model.situation import Situation
from cmed_records.exporting.catalogue import CONTENT_TYPES
from cmed_records.forms.binder import BLANK, PACK
from cmed_records.forms.source import Source
from cmed_records.workers import Workers
from cmed_schemas.blank_forms import GetBlankForm, ListBlankForms, ShowSheets
from cmed_schemas.capacity import ListHospitals
from cmed_schemas.exports import Exports, OfferedExport
from cmed_schemas.messages import API, File, Query
from cmed_schemas.problems import NotFound
from cmed_schemas.words import suggestion

_PDF = CONTENT_TYPES["pdf"]


@answers
def offered(_query: ListBlankForms, _situation: Situation) -> Exports:
    path = API + GetBlankForm.route.path
    items = (
        OfferedExport(name=name, title=form.title, group=form.group, content_type=_PDF, path=path.format(name=name))
        for name, form in BLANK.items()
    )
    return Exports(items=tuple(items))


async def file(workers: Workers, requests: Requests, query: GetBlankForm, situation: Situation) -> File:
    if query.name not in BLANK:
        raise NotFound(f"There is no blank form {query.name}.{suggestion(query.name, BLANK)}")
    account = situation.account
    asked: Query = ListHospitals() if query.name == PACK.name else ShowSheets()
    answers = (
        {asked.request_name: (await requests.send(asked, account)).decode()} if account.role in asked.roles else {}
    )
    content = await workers.run(_make, query.name, Source(situation.region, situation.now, answers))
    return File(name=f"{situation.region.id}-{query.name}", content_type=_PDF, content=content)


def _make(name: str, source: Source) -> bytes:
    return BLANK[name].printed(source)
