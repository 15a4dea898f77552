"""One sheet's pages. Marks are kept and made later, when the number of pages is known."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ParamSpec

from cmed_records.paperwork.pdf.blocks import Letterhead
from cmed_records.paperwork.pdf.canvas import Align, Canvas, Style

P = ParamSpec("P")

MARGIN = 13
BOTTOM = 17


class Flow:
    def __init__(
        self, canvas: Canvas, head: Letterhead, size: tuple[float, float], top: float, slack: float = 0
    ) -> None:
        self.canvas, self.head = canvas, head
        self.left, self.width = MARGIN, size[0] - 2 * MARGIN
        self.top, self.bottom = top, size[1] - BOTTOM
        self.slack = slack
        """The height that a table which fills the page may take."""
        self.pages: list[list[Callable[[], None]]] = [[]]
        self.y = top

    @property
    def room(self) -> float:
        return self.bottom - self.y

    def turn(self) -> None:
        self.pages.append([])
        self.y = self.top

    def need(self, height: float) -> None:
        if height > self.room and self.y > self.top:
            self.turn()

    def mark(self, draw: Callable[P, None], *args: P.args, **kwargs: P.kwargs) -> None:
        self.pages[-1].append(partial(draw, *args, **kwargs))

    def write(self, x: float, y: float, lines: Sequence[str], style: Style, align: Align = "left") -> None:
        for number, line in enumerate(lines):
            self.mark(self.canvas.write, x, y + number * style.leading, line, style, align)
