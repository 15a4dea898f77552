"""A table as CSV or as a workbook, in which no cell is a formula and Excel rewrites none."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo

Cell = str | int | float | bool | datetime | None

# Where lists are split at semicolons, Excel starts a new cell after each.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[-=+@\uff0b\uff0d\uff1d\uff20])""")
_REWRITTEN = re.compile(r"0\d+|\d{12,}|\d+[Ee][-+]?\d+|\d{1,4}[-/]\d{1,4}(?:[-/]\d{1,4})?")
_WIDEST = 420  # pixels


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def _plain(cell: Cell, zone: ZoneInfo) -> str | float | datetime | None:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return cell.astimezone(zone).replace(tzinfo=None, microsecond=0) if isinstance(cell, datetime) else cell


def _written(cell: str | float | datetime | None) -> str:
    if isinstance(cell, str):
        # Left alone, the tag 00123 would open as 123 and the unit 3-12 as a day in March.
        return f"'{cell}" if _REWRITTEN.fullmatch(cell) else _FORMULA.sub(r"\1'", cell)
    return "" if cell is None else f"{cell:g}" if isinstance(cell, float) else str(cell)


def as_csv(sheet: Sheet, timezone: str) -> bytes:
    """With a byte-order mark, without which Excel reads UTF-8 as a code page."""
    text, zone = io.StringIO(), ZoneInfo(timezone)
    csv.writer(text).writerows([_written(_plain(cell, zone)) for cell in row] for row in (sheet.headings, *sheet.rows))
    return text.getvalue().encode("utf-8-sig")


def as_workbook(sheets: Iterable[Sheet], timezone: str) -> bytes:
    from xlsxwriter import Workbook  # noqa: PLC0415 (only a worker needs it)

    content, zone = io.BytesIO(), ZoneInfo(timezone)
    with Workbook(content, {"in_memory": True, "default_date_format": "yyyy-mm-dd hh:mm:ss"}) as workbook:
        bold = workbook.add_format({"bold": True})
        for sheet in sheets:
            page = workbook.add_worksheet(sheet.title)
            page.write_row(0, 0, sheet.headings, bold)
            for line, row in enumerate(sheet.rows, 1):
                for column, cell in enumerate(_plain(each, zone) for each in row):
                    (page.write_string if isinstance(cell, str) else page.write)(line, column, cell)
            page.freeze_panes(1, 0)
            page.autofilter(0, 0, len(sheet.rows), len(sheet.headings) - 1)
            page.autofit(_WIDEST)
            for column in {n for row in sheet.rows for n, cell in enumerate(row) if isinstance(cell, datetime)}:
                page.set_column(column, column, 20)  # a time that does not fit is shown as ####
    return content.getvalue()
