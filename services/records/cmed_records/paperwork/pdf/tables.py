"""Tables and labeled boxes. fpdf2's own tables refuse a row that is taller than a page, as a long note can be."""

from dataclasses import dataclass
from itertools import accumulate, groupby

from cmed_records.paperwork.pdf.blocks import Fields, Row, Table, Value
from cmed_records.paperwork.pdf.canvas import QUIET, RULE, WASH, Color, Style
from cmed_records.paperwork.pdf.flow import Flow
from cmed_schemas.triage import Category

PAD = 1.1
BY_HAND = 7.0
"""The height of a row that someone will write in."""
BODY, STRONG, HEAD, LABEL = Style(), Style(bold=True), Style(7.5, bold=True), Style(7, color=QUIET)
_TINTS = {
    Category.RED: (250, 214, 214),
    Category.YELLOW: (255, 240, 178),
    Category.GREEN: (209, 238, 216),
    Category.GRAY: (236, 237, 240),
    Category.BLACK: (208, 211, 217),
}
_HEADS = {name: tint for color, tint in _TINTS.items() for name in (color.title(), color[0].upper())}


@dataclass(frozen=True)
class _Cell:
    lines: list[str]
    centered: bool
    fill: Color | None


class Grid:
    def __init__(self, flow: Flow, table: Table) -> None:
        self._flow, self._table = flow, table
        self._widths = [flow.width * share / sum(table.columns.values()) for share in table.columns.values()]
        self._edges = list(accumulate(self._widths, initial=float(flow.left)))
        self._groups = [heading.rpartition("|")[0] for heading in table.columns]
        self._names = [heading.rpartition("|")[2] for heading in table.columns]

    def draw(self) -> None:
        flow, table = self._flow, self._table
        self._head()
        for row in table.rows:
            self._row(row, BODY)
        for _ in range(max(table.least - len(table.rows), int(flow.slack // BY_HAND) * table.fills)):
            self._row([None] * len(self._widths), BODY)
        if table.total:
            self._row(table.total, STRONG, WASH)

    def _head(self) -> None:
        flow, top = self._flow, self._flow.y
        tier = (HEAD.leading + PAD) * any(self._groups)
        wrapped = [flow.canvas.wrap(name, w - 2 * PAD, HEAD) for name, w in zip(self._names, self._widths, strict=True)]
        height = max(map(len, wrapped)) * HEAD.leading + 2 * PAD
        for column, lines in enumerate(wrapped):
            below, tint = tier * bool(self._groups[column]), _HEADS.get(self._names[column])
            self._cell(column, top + below, height + tier - below, _Cell(lines, bool(tint), tint or WASH), HEAD)
        for group, members in groupby(range(len(self._groups)), self._groups.__getitem__):
            if group:
                columns = list(members)
                left, right = self._edges[columns[0]], self._edges[columns[-1] + 1]
                flow.mark(flow.canvas.box, left, top, right - left, tier, WASH, RULE)
                flow.write((left + right) / 2, top + PAD / 2, [group], HEAD, "center")
        flow.y += tier + height

    def _wrapped(self, value: Value, width: float, style: Style, fill: Color | None) -> _Cell:
        text = self._flow.head.written(value)
        if isinstance(value, Category):
            text, fill = text.title(), _TINTS[value]
        if isinstance(value, int | float):  # broken over two lines, it would be read as two
            return _Cell([text], centered=True, fill=fill)
        return _Cell(self._flow.canvas.wrap(text, width - 2 * PAD, style), centered=False, fill=fill)

    def _row(self, row: Row, style: Style, fill: Color | None = None) -> None:
        flow = self._flow
        cells = [self._wrapped(value, width, style, fill) for value, width in zip(row, self._widths, strict=True)]
        least = BY_HAND if self._table.least or not any(cell.lines for cell in cells) else 0
        done, lines = 0, max(1, *(len(cell.lines) for cell in cells))
        while done < lines:
            if max(least, min(lines - done, 12) * style.leading + 2 * PAD) > flow.room + 0.01:
                flow.turn()
                self._head()
            taken = min(lines - done, int((flow.room + 0.02 - 2 * PAD) // style.leading))
            height = max(least, taken * style.leading + 2 * PAD)
            for column, cell in enumerate(cells):
                part = _Cell(cell.lines[done : done + taken], cell.centered, cell.fill)
                self._cell(column, flow.y, height, part, style)
            flow.y += height
            done += taken

    def _cell(self, column: int, y: float, height: float, cell: _Cell, style: Style) -> None:
        flow, x, width = self._flow, self._edges[column], self._widths[column]
        flow.mark(flow.canvas.box, x, y, width, height, cell.fill, RULE)
        if cell.centered:
            flow.write(x + width / 2, y + PAD, cell.lines, style, "center")
        else:
            flow.write(x + PAD, y + PAD, cell.lines, style)


def boxes(flow: Flow, fields: Fields) -> None:
    style, pairs = Style(16, bold=True) if fields.large else Style(9.5), list(fields.values.items())
    frame = LABEL.leading + 2 * PAD + 0.8
    for start in range(0, len(pairs), fields.across):
        row = pairs[start : start + fields.across]
        share = flow.width / (len(row) - 1 + fields.lead)
        widths = [share * fields.lead, *[share] * (len(row) - 1)]
        texts = [flow.canvas.wrap(flow.head.written(row[n][1]), each - 3 * PAD, style) for n, each in enumerate(widths)]
        left = max(fields.lines, *map(len, texts))
        while left:
            flow.need(frame + min(left, 12) * style.leading)
            taken = min(left, int((flow.room + 0.01 - frame) // style.leading))
            height = frame + taken * style.leading
            for column, (label, _) in enumerate(row):
                x, width = flow.left + sum(widths[:column]), widths[column]
                flow.mark(flow.canvas.box, x, flow.y, width, height, _HEADS.get(label), RULE)
                flow.write(x + 1.5 * PAD, flow.y + PAD, [flow.canvas.clipped(label, width - 2 * PAD, LABEL)], LABEL)
                flow.write(x + 1.5 * PAD, flow.y + PAD + LABEL.leading + 0.4, texts[column][:taken], style)
            flow.y += height
            texts, left = [lines[taken:] for lines in texts], left - taken
