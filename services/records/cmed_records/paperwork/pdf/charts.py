"""Charts. Each gives its figures in words as well, and none relies on color, since reports get photocopied."""

from datetime import datetime, timedelta
from itertools import count, cycle
from math import ceil

from cmed_records.paperwork.pdf.blocks import Bars, Steps
from cmed_records.paperwork.pdf.canvas import BLUE, GREEN, INK, QUIET, RED, RULE, WASH, Style
from cmed_records.paperwork.pdf.flow import Flow

SMALL, STRONG, AXIS = Style(8), Style(8, bold=True, color=RED), Style(7.5, color=QUIET)
LABELS, WORDS, PITCH = 66, 44, 5.2
PLOT = 52
_STROKES = ((BLUE, 0.0), (GREEN, 2.0), (INK, 0.6))
_SECONDS = (1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200)
_DAY = 86400


def bars(flow: Flow, chart: Bars) -> None:
    longest = max((max(bar.length, bar.mark or 0) for bar in chart.bars), default=0) or 1
    start, scale = flow.left + LABELS, (flow.width - LABELS - WORDS) / longest
    for bar in chart.bars:
        flow.need(PITCH)
        y = flow.y
        flow.write(start - 2, y + 0.6, [flow.canvas.clipped(bar.label, LABELS - 2, SMALL)], SMALL, "right")
        flow.mark(flow.canvas.box, start, y + 0.8, longest * scale, PITCH - 1.6, WASH, None)
        if bar.length > 0:
            flow.mark(
                flow.canvas.box, start, y + 0.8, bar.length * scale, PITCH - 1.6, RED if bar.alarming else BLUE, None
            )
        if bar.mark is not None:
            x = start + bar.mark * scale
            flow.mark(flow.canvas.line, [(x, y + 0.3), (x, y + PITCH - 0.3)], INK, 0.6)
        flow.write(start + longest * scale + 2, y + 0.6, [bar.words], STRONG if bar.alarming else SMALL)
        flow.y += PITCH


def steps(flow: Flow, chart: Steps) -> None:
    flow.need(PLOT + 14)
    moments = [chart.start, *(moment for added in chart.series.values() for moment, _ in added)]
    seconds = max(1, (max(moments) - min(moments)).total_seconds())
    tick = next((each for each in _SECONDS if each * 7 >= seconds), ceil(seconds / 7 / _DAY) * _DAY)
    midnight = min(moments).astimezone(flow.head.zone).replace(hour=0, minute=0, second=0, microsecond=0)
    first = min(moments) - (min(moments) - midnight) % timedelta(seconds=tick)
    ticks = max(1, ceil((max(moments) - first).total_seconds() / tick))
    most = max(1, *(sum(figure for _, figure in added) for added in chart.series.values()))
    rung = next(n * 10**power for power in count() for n in (1, 2, 5) if n * 10**power * 5 >= most)
    highest = ceil(most / rung) * rung
    left, width, floor = flow.left + 10, flow.width - 18, flow.y + 8 + PLOT

    def at(moment: datetime, total: int) -> tuple[float, float]:
        return left + width * (moment - first).total_seconds() / (ticks * tick), floor - PLOT * total / highest

    last = first + timedelta(seconds=ticks * tick)
    for level in range(0, highest + 1, rung):
        flow.mark(flow.canvas.line, [at(first, level), at(last, level)], RULE, 0.1)
        flow.write(left - 2, at(first, level)[1] - AXIS.leading / 2, [str(level)], AXIS, "right")
    clock = "%H:%M:%S" if tick < 60 else "%H:%M" if tick < 21600 else "%m-%d %H:%M"
    for moment in (first + timedelta(seconds=number * tick) for number in range(ticks + 1)):
        flow.write(at(moment, 0)[0], floor + 1, [moment.astimezone(flow.head.zone).strftime(clock)], AXIS, "center")
    for place, ((name, added), (color, dash)) in enumerate(zip(chart.series.items(), cycle(_STROKES))):
        points, total = [at(first, 0)], 0
        for moment, figure in sorted(added):
            points += [at(moment, total), at(moment, total + figure)]
            total += figure
        flow.mark(flow.canvas.line, [*points, at(last, total)], color, 0.5, dash)
        x = left + place * width / len(chart.series)
        flow.mark(flow.canvas.line, [(x, flow.y + 2.8), (x + 8, flow.y + 2.8)], color, 0.5, dash)
        flow.write(x + 10, flow.y + 1, [f"{name}: {total}"], SMALL)
    flow.y = floor + 6
