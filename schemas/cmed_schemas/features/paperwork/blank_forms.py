"""Forms for the binder, which need no incident."""

from typing import Annotated, ClassVar

from pydantic import StringConstraints

from cmed_schemas.access import EVERYONE
from cmed_schemas.base import Lowered
from cmed_schemas.features.exports import Exports
from cmed_schemas.messages import File, Query, query


@query("blank-forms", "GET /forms", answer=Exports, by=EVERYONE)
class ListBlankForms(Query):
    """The forms that can be printed blank."""


@query("blank-form", "GET /forms/{name}", answer=File, by=EVERYONE)
class GetBlankForm(Query):
    """One form as a PDF, holding only what the region file says."""

    seconds_allowed: ClassVar[float] = 120

    name: Annotated[str, StringConstraints(min_length=1, max_length=200), Lowered]
