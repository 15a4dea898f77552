"""An incident as files: spreadsheets, forms, and messages for other systems."""

from typing import Annotated, ClassVar

from pydantic import StringConstraints

from cmed_schemas.base import BlankIsAbsent, HospitalId, Lowered, Model
from cmed_schemas.messages import File, IncidentQuery, View, query


class OfferedExport(Model):
    name: str
    """Such as `patients.csv`."""
    title: str
    group: str
    """The heading that it is listed under."""
    content_type: str
    path: str
    """Where to get it."""


class Exports(View):
    items: tuple[OfferedExport, ...]


@query("exports", "GET /incidents/{incident}/exports", answer=Exports)
class ListExports(IncidentQuery):
    """The files that this account may have of the incident."""


@query("export", "GET /incidents/{incident}/exports/{name}", answer=File)
class GetExport(IncidentQuery):
    """One file, holding only what this account may see."""

    seconds_allowed: ClassVar[float] = 120

    name: Annotated[str, StringConstraints(min_length=1, max_length=200), Lowered]
    hospital: Annotated[HospitalId | None, BlankIsAbsent] = None
    """Only this hospital's part, in a file that has one for each."""
