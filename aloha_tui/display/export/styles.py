"""How a chart's lines look on paper. Each differs from the others by its mark or its dashes, so grey print serves."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aloha_tui.display.cells.look import Look
from aloha_tui.display.charts.chart import UPPER_BOUND, Chart, Series
from aloha_tui.model.text.phrases import printable
from aloha_tui.simulation.intervals import Floats

_MARKS = {"◆": "diamond", "▲": "up", "■": "square", "○": "ring", "●": "dot", "▼": "down", "×": "cross", "+": "plus"}
_MARKS |= {"*": "star", "#": "pentagon", UPPER_BOUND: "bound"}
_OTHERS = ("ring", "up", "square", "cross", "diamond", "plus", "down", "star", "pentagon", "dot")
_DASHES = ("dashed", "dotted", "dashdotted")
WARM = ("#ffffcc", "#feb24c", "#f03b20")
"""For a map. Its darkest still shows a black mark."""
BAND = "95% interval"


class Line(NamedTuple):
    series: Series
    colour: str
    dashes: str | None
    mark: str | None
    every: int
    """One point in so many has the mark."""
    label: str
    """Empty if the legend leaves it out."""
    y: Floats
    """With NaN for what the axis cannot show."""


def lines_of(chart: Chart) -> Iterator[Line]:
    taken = {_MARKS.get(series.mark) for series in chart.series}
    spare, dashed, listed = [mark for mark in _OTHERS if mark not in taken] or ["dot"], 0, {""}
    given = 0
    for series in chart.series:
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


def top_of(chart: Chart) -> float:
    return chart.y.high if chart.y.log else chart.y.high + (chart.y.high - chart.y.low) / 25


def legend_columns(labels: list[str]) -> int:
    return 2 if max(map(len, labels), default=0) <= 24 else 1
