"""How a chart's lines look on paper. Each differs from the others by its mark or its dashes, so grey print serves."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from aloha_tui.display.cells import Look
from aloha_tui.display.charts.axes import MOST_NAMES
from aloha_tui.display.charts.chart import BEYOND, UPPER_BOUND, Chart, Series
from aloha_tui.display.charts.map_chart import MapChart
from aloha_tui.simulation.intervals import Floats
from aloha_tui.text import printable


class Mark(NamedTuple):
    """One shape, as each renderer names it."""

    on_screen: str
    matplotlib: Any
    pgfplots: str


DIAMOND, UP, RING = Mark("◆", "D", "diamond*"), Mark("▲", "^", "triangle*"), Mark("○", "o", "o")
SQUARE, DOT = Mark("■", "s", "square*, mark size=1.3pt"), Mark("●%", "o", "*")
DOWN = Mark("$", "v", "triangle*, mark options={solid, rotate=180}")
CROSS, PLUS = Mark("×", "x", "x, mark size=2.5pt"), Mark("+", "+", "+, mark size=2.5pt")
STAR, PENTAGON = Mark("*", (6, 2, 0), "asterisk, mark size=3.5pt"), Mark("&", "p", "pentagon*")
BOUND = Mark(UPPER_BOUND, 7, "triangle, mark options={solid, rotate=180}")
HALO = Mark("▼", "o", "o, mark size=4.5pt")
_OTHERS = (RING, UP, SQUARE, CROSS, DIAMOND, PLUS, DOWN, PENTAGON, DOT)
_MARKS = {sign: mark for mark in (*_OTHERS, STAR, BOUND, HALO) for sign in mark.on_screen}
_DASHES = ("dashed", "dotted", "dashdotted")
WARM = ("#ffffcc", "#feb24c", "#f03b20")
"""The colours of a loss on a map. The darkest still shows a black mark."""
SIGNED = ("#e66101", "#fdb863", "#e8e8e8", "#b2abd2", "#7b5fb5")
"""The colours of a gain on a map. Zero is grey, as white means a place without users."""
CUT_OFF = f"true value {BEYOND}"


class Line(NamedTuple):
    series: Series
    colour: str
    dashes: str | None
    mark: Mark | None
    every: int
    """One point in so many has the mark."""
    label: str
    """Its words in the legend, or none if the legend leaves it out."""
    y: Floats
    """Its values, with NaN for those that the axis cannot show."""


def lines_of(chart: Chart) -> Iterator[Line]:
    taken = {_MARKS.get(series.mark) for series in chart.series}
    spare, dashed, listed = [mark for mark in _OTHERS if mark not in taken] or [DOT], 0, {""}
    given = 0
    for series in sorted(chart.series, key=lambda series: series.stroke == "marks"):  # those lie on top
        mark = _MARKS.get(series.mark)
        dashes = None if series.stroke in ("marks", "bars") else "solid"
        if series.stroke == "dotted":
            dashes, dashed = _DASHES[dashed % len(_DASHES)], dashed + 1
        if (
            not mark
            and dashes
            and ((series.mark and (dashes == "solid" or series.mark.isdigit())) or len(series.x) == 1)
        ):
            dashes = dashes if given < len(spare) else _DASHES[0]
            mark, given = spare[given % len(spare)], given + 1
        label = printable(series.label) if len(series.x) and series.label not in listed else ""
        listed.add(series.label if label else "")
        yield Line(
            series,
            Look(theme="light").colour(series.role.split()[0]),
            dashes,
            mark,
            1 if series.stroke == "marks" else max(len(series.x) // 10, 1),
            label,
            np.where(series.y > 0, series.y, np.nan) if chart.y.log else series.y,
        )


def marks_of(chart: MapChart) -> list[tuple[str, Floats, Mark, float]]:
    """What is marked on a map: its words in the legend, its places, its shape and its width in points."""
    kinds = (
        (chart.far_label, chart.far_places, CROSS, 60 / max(len(chart.offered), 15)),
        ("station", chart.stations, SQUARE, 3.2),
        (chart.advice, chart.advised, DIAMOND, 6),
    )
    return [(label, np.array(places), mark, size) for label, places, mark, size in kinds if len(places)]


def colours_of(chart: MapChart) -> tuple[str, ...]:
    return SIGNED if chart.signed else WARM


def unit_of(chart: MapChart) -> str:
    return "points" if chart.signed else chart.unit


def named_ticks(names: Sequence[str]) -> tuple[int, int]:
    """For an axis of names: one in how many is written, and at how many degrees."""
    every = -(-len(names) // MOST_NAMES)
    return every, 90 if len(names[::every]) > 12 else 30 if sum(map(len, names)) > 36 else 0


def top_of(chart: Chart) -> float:
    return chart.y.high if chart.y.log else chart.y.high + (chart.y.high - chart.y.low) / 25


def legend_columns(labels: list[str]) -> int:
    return 2 if max(map(len, labels), default=0) <= 24 else 1
