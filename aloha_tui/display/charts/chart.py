"""A line chart. It is described once, and drawn here for the terminal and in `figure` for paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from aloha_tui.display.cells import Canvas, Cell, Span, Words, clipped
from aloha_tui.display.cells.glyphs import dot_glyph
from aloha_tui.display.cells.words import spans
from aloha_tui.display.charts.axes import Axis, Scale, fit_scale
from aloha_tui.display.charts.raster import rasterise
from aloha_tui.simulation.intervals import Floats

MARKS = {"spatio-temporal": "◆", "spatial": "▲", "temporal": "■", "non-cooperative": "○"}
UPPER_BOUND = "↓"
BEYOND = "may lie beyond these loads"


@dataclass(frozen=True, eq=False)
class Series:
    x: Floats
    y: Floats
    role: str
    label: str = ""
    mark: str = ""
    """Stands on the line in a few places and in the legend, so that colour never stands alone."""
    stroke: Literal["solid", "dotted", "marks", "bars"] = "solid"
    """Bars are for figures. On cells they have their own drawing."""
    band: tuple[Floats, Floats] | None = None

    def sample(self) -> list[str | Span]:
        """The legend's entry."""
        side = {"solid": "━", "marks": " "}.get(self.stroke, "·")
        return [(f"{side}{self.mark or side}{side} ", self.role), self.label]


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: list[Series] = field(default_factory=list)
    """The first lies on top."""
    cursor: float | None = None
    band: str = "95% interval"
    """What the bands of its series are."""

    def with_cut_off(self, points: Sequence[tuple[float, float]]) -> "Chart":
        """The chart with a star on each of these points, whose true values the loads may have cut off."""
        if not points:
            return self
        x, y = np.array(points, dtype=float).T
        return replace(self, series=[*self.series, Series(x, y, "bright", f"true value {BEYOND}", "*", "marks")])


@dataclass(frozen=True)
class Plot:
    """The click target over a chart's data. `scale.value(column)` is the x that was hit."""

    scale: Scale


def draw_chart(canvas: Canvas, chart: Chart, *, corner: Words = "", note: Words = "") -> None:
    """Draw a chart in a box, with its title and the x axis's label in the border."""
    foot = f"{chart.x.label}: {chart.x.meaning}"
    foot = (
        foot if chart.x.meaning and canvas.measure(foot) + canvas.measure(note) + 9 <= canvas.width else chart.x.label
    )
    inside = canvas.box(chart.title, corner=corner, foot=foot, foot_left=note)
    _draw_inside(inside, chart)


def draw_stacked(canvas: Canvas, charts: Sequence[Chart], *, corner: Words = "", note: Words = "") -> None:
    """Draw two charts in one box, over one x axis."""
    upper, lower = charts
    inside = canvas.box(upper.title, corner=corner, foot=upper.x.label, foot_left=note)
    rows = (inside.height + 1) // 2
    parts = inside.part(height=rows), inside.part(y=rows)
    margin = max(_margin(_y_ticks(chart.y, part.height - 1)[1]) for chart, part in zip(charts, parts, strict=True))
    for chart, part in zip(charts, parts, strict=True):
        _draw_inside(part, chart, margin)
    canvas.write(0, rows, f"│{'─' * inside.width}│", "faint")  # over the upper one's ticks
    end = canvas.write(2, rows, [" ", *clipped(lower.title, canvas.look, canvas.width - 6, "dim"), " "])
    if corner and end < (x := canvas.width - canvas.measure(corner) - 4) <= canvas.measure(upper.title) + 4:
        canvas.write(x, rows, [" ", *spans(corner, canvas.look, "dim"), " "])  # the top had no room for it


def _draw_inside(inside: Canvas, chart: Chart, least_margin: int = 0) -> None:
    if inside.height < 3 or inside.width < 12:
        return
    area, x_scale, y_scale = draw_axes(inside, chart.x, chart.y, least_margin)
    if chart.cursor is not None and np.isfinite(column := x_scale.cells(chart.cursor)):
        for y in range(area.height):
            area.write(int(np.clip(np.floor(column + 0.5), -1, area.width)), y, "┊", "dim")
    for series in chart.series:
        for edge in series.band or ():
            area.dots(_cells(area, series.x, edge, x_scale, y_scale), "faint", light=True)
    _draw_lines(area, chart.series, x_scale, y_scale)
    _draw_marks(area, chart.series, x_scale, y_scale)
    area.aim(Plot(x_scale))


def _number(label: str) -> float:
    return float(label.replace("k", "e3").replace("M", "e6"))


def _y_ticks(y: Axis, rows: int) -> tuple[Scale, list[tuple[int, str]]]:
    scale = fit_scale(y, rows, gap=2 if rows > 5 and not y.log else 1)
    return scale, [(row, label) for row, label in scale.ticks(rows) if not _number(label) > y.most]


def _margin(ticks: Sequence[tuple[int, str]]) -> int:
    return max((len(label) for _, label in ticks), default=0) + 2


def draw_axes(canvas: Canvas, x: Axis, y: Axis, least_margin: int = 0) -> tuple[Canvas, Scale, Scale]:
    """Draw tick labels on the left and below. Return the area for the data and its two scales."""
    rows = canvas.height - 1
    y_scale, y_ticks = _y_ticks(y, rows)
    margin = max(_margin(y_ticks), least_margin)
    area = canvas.part(margin, 0, canvas.width - margin - 1, rows)
    x_scale = fit_scale(x, area.width, gap=max(len(f"{x.high:.3g}") + 3, 6 - 2 * x.whole))
    for row, label in y_ticks:
        canvas.write(margin - 1 - len(label), rows - 1 - row, label, "dim")
    if x.names:
        return area, draw_names(canvas.part(margin, rows, area.width), x.names), y_scale
    for column, label in x_scale.ticks(area.width):
        canvas.write(min(margin + column - len(label) // 2, canvas.width - len(label)), rows, label, "dim")
        for row, _ in y_ticks if canvas.look.glyphs == "braille" else ():
            area.write(column, rows - 1 - row, "·", "faint")
    return area, x_scale, y_scale


def draw_names(row: Canvas, names: Sequence[str], chosen: int | None = None) -> Scale:
    """Label an axis whose values are no numbers. They stand at 1, 2, 3 and so on."""
    pitch = row.width / len(names)
    every = math.ceil(4 / pitch)
    for index in range((chosen or 0) % every, len(names), every):
        name = clipped(names[index], row.look, int(pitch * every) - 1, "bright bold" if index == chosen else "dim")
        row.write(max(round((index + 0.5) * pitch - row.measure(name) / 2), 0), 0, name)
    return Scale(0.5 + 0.5 / pitch, 1, pitch, log=False)


def _cells(area: Canvas, x: Floats, y: Floats, x_scale: Scale, y_scale: Scale) -> dict[Cell, int]:
    with np.errstate(all="ignore"):
        across, up = 2 * x_scale.cells(x) + 0.49, 4 * y_scale.cells(y) + 1.49
    return rasterise(zip(across.tolist(), up.tolist(), strict=True), area.width, area.height)


def _draw_lines(area: Canvas, every: list[Series], x_scale: Scale, y_scale: Scale) -> None:
    """Draw the curves.

    A cell has one colour, so curves that share one keep all their dots and take turns at the colour.
    """
    shared: dict[Cell, list[tuple[Series, int]]] = {}
    for series in every:
        if series.stroke != "marks":
            for cell, bits in _cells(area, series.x, series.y, x_scale, y_scale).items():
                if series.stroke == "dotted":  # the left column of dots, and of that every other one
                    bits = (bits & 0x42) or (bits & 0x47) or bits
                shared.setdefault(cell, []).append((series, bits))
    glyphs = area.look.glyphs
    for (x, y), visitors in shared.items():
        solid = [visitor for visitor in visitors if visitor[0].stroke == "solid"] or visitors
        owner, bits = solid[x % len(solid)]
        for _, more in solid if glyphs == "braille" else ():
            bits |= more
        if glyphs == "ascii" and owner.stroke == "solid":
            area.write(x, y, owner.mark or "━", owner.role)
        else:
            area.put(x, y, dot_glyph(bits, glyphs, light=owner.stroke == "dotted"), owner.role)


def _draw_marks(area: Canvas, every: list[Series], x_scale: Scale, y_scale: Scale) -> None:
    taken: set[Cell] = set()
    for order, series in sorted(enumerate(every), key=lambda pair: pair[1].stroke != "marks"):
        columns, rows = np.floor(x_scale.cells(series.x) + 0.5), np.floor(y_scale.cells(series.y) + 0.5)
        seen = (columns >= 0) & (columns < area.width) & (rows >= 0) & (rows < area.height)
        cells = [(int(x), area.height - 1 - int(y)) for x, y in zip(columns[seen], rows[seen], strict=True)]
        if series.stroke != "marks" and len(cells) > 16:  # a few, staggered from one series to the next
            cells = [cells[int((share + 0.05 * (order % 5)) * len(cells))] for share in (0.25, 0.5, 0.75)]
        for cell in cells if series.mark else ():
            if cell not in taken:
                taken.add(cell)
                area.write(*cell, series.mark, series.role)


def draw_key(canvas: Canvas, items: Sequence[Words]) -> Canvas:
    """Draw a legend at the bottom, in as few rows as it takes. Return the room above it."""
    pitch = max(map(canvas.measure, items), default=0) + 3
    in_one_row = sum(map(canvas.measure, items)) + 3 * len(items) <= canvas.width + 2
    across = len(items) if in_one_row else max((canvas.width + 2) // pitch, 1)
    above, key = canvas.split_rows(canvas.height + len(items) // -max(across, 1))
    x = 1
    for index, item in enumerate(items):
        x = x if across == len(items) else 1 + index % across * pitch
        x += key.part(x).write_line(index // across, item) + 3
    return above
