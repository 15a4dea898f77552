"""Each form, filled in from the incident."""

from collections.abc import Iterator, Mapping
from functools import partial

from cmed_model.context import QueryContext
from cmed_records.exports.catalog import export
from cmed_records.paperwork.forms.binder import FILLED, Form
from cmed_records.paperwork.forms.source import Source
from cmed_schemas.features.exports import GetExport
from cmed_schemas.messages import Query


def questions(form: Form, query: GetExport) -> Iterator[Query]:
    """Each view takes the fields that it shares with the export: the incident, the moment, and perhaps the hospital."""
    return (kind.model_validate(query.model_dump(include=set(kind.model_fields))) for kind in form.asks)


def source(query: GetExport, context: QueryContext, answers: Mapping[str, str]) -> Source:
    hospital = query.hospital and context.directory.hospital(query.hospital).id
    return Source(context.region, context.now, answers, context, hospital)


def _make(form: Form, query: GetExport, context: QueryContext, answers: Mapping[str, str]) -> bytes:
    return form.printed(source(query, context, answers))


for _form in FILLED.values():
    export(_form.name, _form.title, group=_form.group, asks=partial(questions, _form))(partial(_make, _form))
