"""Printing a form at a desk, and reading a PDF back."""

import io

from pypdf import PdfReader

from cmed_model.context import QueryContext
from cmed_records.exports.catalog import catalog
from cmed_schemas.features.exports import GetExport
from tests.support.desk import DISPATCHER


def pages_of(pdf):
    """Each page's words, in the order that they were drawn, which is row by row."""
    texts = (page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)
    return [" ".join(text.replace("\x00", "").split()) for text in texts]  # pypdf puts a NUL before a Chinese letter


def printed(board, name, by=DISPATCHER, **fields):
    desk, query, export = board.desk, GetExport(incident=board.id, name=name, **fields), catalog()[name]
    answers = {
        each.request_name: desk.ask(each.request_name, by=by, **each.model_dump(exclude_none=True)).model_dump_json()
        for each in export.asks(query)
    }
    context = QueryContext(desk.state, desk.now, board.id, by).for_viewing(query.as_of)
    return pages_of(export.make(query, context, answers))


def words(board, name, **how):
    return " ".join(printed(board, name, **how))
