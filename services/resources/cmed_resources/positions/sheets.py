"""The positions and worksheets, which are data."""

from functools import cache
from pathlib import Path

from cmed_core.service import answers
from cmed_model.context import QueryContext
from cmed_schemas.base import Model
from cmed_schemas.documents import read_document
from cmed_schemas.features.positions import Position, Sheets, ShowSheets, Worksheet


class _Sheets(Model):
    positions: tuple[Position, ...] = ()
    worksheets: tuple[Worksheet, ...] = ()


def _read(name: str) -> _Sheets:
    return read_document(_Sheets, Path(__file__).with_name(f"{name}.yaml").read_text(encoding="utf-8"))


@cache
def positions() -> dict[str, Position]:
    return {each.id: each for each in _read("positions").positions}


@cache
def worksheets() -> dict[str, Worksheet]:
    return {each.id: each for each in _read("worksheets").worksheets}


@answers
def view(_query: ShowSheets, _context: QueryContext) -> Sheets:
    return Sheets(positions=tuple(positions().values()), worksheets=tuple(worksheets().values()))
