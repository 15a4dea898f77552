"""Measures, wraps and draws, in millimeters. Nothing that it is given is read as markup."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from fpdf import FPDF
from fpdf.fonts import TTFFont

from cmed_records.paperwork.pdf import fonts

Color = tuple[int, int, int]
Align = Literal["left", "center", "right"]

INK, QUIET, RULE, WASH, WHITE = (17, 26, 40), (83, 95, 113), (150, 159, 173), (236, 240, 245), (255, 255, 255)
BLUE, RED, GREEN, PURPLE = (18, 87, 201), (184, 29, 36), (20, 105, 58), (91, 47, 181)
POINT = 25.4 / 72
FAMILY = "fira"

# Latin, Greek and Cyrillic with no loose accents. These need no shaping, which is many times slower.
_SIMPLE = re.compile("[ -~\xa1-\xac\xae-\u024f\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2212]*")


def _direction(paragraph: str) -> str:
    """An unseen mark that makes a later line run the way that its paragraph began."""
    kinds = (kind for kind in map(unicodedata.bidirectional, paragraph) if kind in {"L", "R", "AL"})
    return "\u200e" if next(kinds, "L") == "L" else "\u200f"


@dataclass(frozen=True)
class Style:
    size: float = 8.5
    bold: bool = False
    color: Color = INK

    @property
    def leading(self) -> float:
        return self.size * POINT * 1.3


class Canvas:
    def __init__(self, pdf: FPDF, folder: Path) -> None:
        self.pdf = pdf
        for style, path in fonts.unpack(folder).items():
            pdf.add_font(FAMILY, style, path)
        regular = pdf.fonts[FAMILY]
        assert isinstance(regular, TTFFont)  # noqa: S101
        self._own = frozenset(map(chr, regular.cmap))
        self._spares: dict[Path, str] = {}
        self._widths: dict[tuple[str, bool], float] = {}

    def _printable(self, text: str) -> str:
        return text if self._own.issuperset(text) else "".join(map(self._letter, text))

    def _letter(self, letter: str) -> str:
        """One that no font has is given by its number, so that it can still be looked up."""
        if letter in self._own:
            return letter
        if unicodedata.category(letter) in {"Cc", "Cf", "Cs"} or "\ufe00" <= letter <= "\ufe0f":
            return ""
        if (path := fonts.spare_for(letter)) is None:
            return f"[U+{ord(letter):04X}]"
        if path not in self._spares:
            self._spares[path] = f"spare{len(self._spares)}"
            self.pdf.add_font(self._spares[path], "", path)
            self.pdf.set_fallback_fonts(list(self._spares.values()), exact_match=False)
        return letter

    def _is_simple(self, text: str) -> bool:
        return bool(_SIMPLE.fullmatch(text)) and self._own.issuperset(text)

    @contextmanager
    def _shaping(self) -> Iterator[None]:
        self.pdf.set_text_shaping(True)
        yield
        self.pdf.set_text_shaping(False)

    def width(self, text: str, style: Style) -> float:
        if (key := (text, style.bold)) not in self._widths:
            self.pdf.set_font(FAMILY, "B" * style.bold, style.size)
            if self._is_simple(text):
                assert self.pdf.current_font  # noqa: S101
                self._widths[key] = self.pdf.current_font.get_text_width(text, 1, None)[1] * POINT
            else:
                with self._shaping():
                    self._widths[key] = self.pdf.get_string_width(self._printable(text)) / style.size
        return self._widths[key] * style.size

    def wrap(self, text: str, room: float, style: Style) -> list[str]:
        lines: list[str] = []
        space = self.width(" ", style)
        for paragraph in text.splitlines():
            used, first = room + 1, len(lines)
            for word in self._printable(paragraph).split():
                for piece in self._pieces(word, room, style):
                    used += space + self.width(piece, style)
                    if used <= room:
                        lines[-1] += f" {piece}"
                    else:
                        lines.append(piece)
                        used = self.width(piece, style)
            if not self._is_simple(paragraph):
                lines[first + 1 :] = [_direction(paragraph) + line for line in lines[first + 1 :]]
        return lines

    def _pieces(self, word: str, room: float, style: Style) -> list[str]:
        if self.width(word, style) <= room:
            return [word]
        pieces, used = [""], 0.0
        for letter in word:
            width = self.width(letter, style)
            if used + width > room and pieces[-1] and not unicodedata.category(letter).startswith("M"):
                pieces.append("")
                used = 0
            pieces[-1] += letter
            used += width
        return pieces

    def clipped(self, text: str, room: float, style: Style) -> str:
        """For a label that has one line only."""
        first, *rest = self.wrap(text, room - self.width("…", style), style) or [""]
        return f"{first}…" if rest else first

    def write(self, x: float, y: float, line: str, style: Style, align: Align = "left") -> None:
        """`y` is the top of the line."""
        pdf, line = self.pdf, self._printable(line)
        if align != "left":
            x -= self.width(line, style) / (2 if align == "center" else 1)
        pdf.set_font(FAMILY, "B" * style.bold, style.size)
        pdf.set_text_color(style.color)
        if self._is_simple(line):
            pdf.text(x, y + style.leading / 2 + 0.3 * style.size * POINT, line)
            return
        with pdf.local_context(), self._shaping():  # a spare font must not outlast the line
            pdf.set_xy(x, y)
            pdf.cell(h=style.leading, text=line)

    def box(self, x: float, y: float, width: float, height: float, fill: Color | None, edge: Color | None) -> None:
        if fill:
            self.pdf.set_fill_color(fill)
        if edge:
            self.pdf.set_draw_color(edge)
            self.pdf.set_line_width(0.15)
        self.pdf.rect(x, y, width, height, style="D" * bool(edge) + "F" * bool(fill))

    def line(self, points: Sequence[tuple[float, float]], color: Color, weight: float, dash: float = 0) -> None:
        with self.pdf.local_context(draw_color=color, line_width=weight):
            self.pdf.set_dash_pattern(dash, dash / 2)
            self.pdf.polyline(points)
