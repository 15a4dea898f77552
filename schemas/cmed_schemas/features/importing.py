"""Making a region's hospitals from somebody's list."""

from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from cmed_schemas.access import ADMINS
from cmed_schemas.base import CommaList, Label, Model, OptionalLabel, Word
from cmed_schemas.features.region.file import Region
from cmed_schemas.messages import Upload, View, action

MOST_MEBIBYTES = 16


def _split_at_bars(given: Any) -> Any:
    return [part for part in given.split("|") if part.strip()] if isinstance(given, str) else given


Choices = Annotated[tuple[Label, ...], CommaList, Field(max_length=200)]
Phrases = Annotated[tuple[Label, ...], BeforeValidator(_split_at_bars), Field(max_length=200)]


class ListOptions(Model):
    """How to read a list, and which of its rows are wanted."""

    state: Choices = ()
    """Only these states, by name or postal code, with commas between."""
    county: Choices = ()
    """Only these counties."""
    sheet: OptionalLabel = None
    """Needed when several sheets of a workbook list hospitals."""
    encoding: OptionalLabel = None
    """Such as `cp1250`. Needed when a text file is not Unicode and its code page cannot be told."""
    column: Phrases = ()
    """What a heading means, as `name=Site`, with `|` between several."""
    keep: Phrases = ()
    """Hospitals to take although they seem to have no open emergency department, by name, with `|` between.

    It also brings back one that was removed from the region by hand.
    """
    prefer: Phrases = ()
    """Where the list's value replaces an edit: a hospital's id, an id and a field such as `MGH phone`, or `*`."""


class Outcome(Word):
    LEFT_OUT = "left-out"
    MERGED = "merged"
    PLACED = "placed"
    CHECK = "check"
    ADDED = "added"
    CHANGED = "changed"
    KEPT = "kept"


class Remark(Model):
    """Something to know about one row, or about the whole list."""

    outcome: Outcome
    line: int | None = None
    name: str = ""
    text: str
    may_keep: bool = False
    """Giving its name in `keep` would take it."""
    prefer: str | None = None
    """Giving this in `prefer` would take the list's value."""

    def __str__(self) -> str:
        return ": ".join(filter(None, [f"line {self.line}" if self.line else "", self.name, self.text]))


class ImportedRegion(View):
    region: Region
    """The running region with the list's hospitals in it."""
    rows: int
    added: tuple[str, ...]
    changed: tuple[str, ...]
    filtered: int
    """Rows of other states or counties, which have no remark."""
    remarks: tuple[Remark, ...]
    preview: str
    """Stands for this very result."""
    applied: bool


@action("region-import", "POST /region/import", answer=ImportedRegion, by=ADMINS)
class ImportRegion(Upload, ListOptions):
    """Read a hospital list in CSV, TSV, XLSX or ODS into the running region, keeping what was edited by hand."""

    most_mebibytes: ClassVar[int] = MOST_MEBIBYTES
    seconds_allowed: ClassVar[float] = 60

    apply: OptionalLabel = None
    """The `preview` of an earlier answer. Without it nothing changes, and with it only what was shown."""
