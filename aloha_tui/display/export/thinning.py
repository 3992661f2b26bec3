"""Fewer points for a TeX figure, whose memory is small and fixed. What is left are true points, and that is said."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from aloha_tui.display.charts.chart import Chart, Series
from aloha_tui.simulation.intervals import Floats

MOST_POINTS = 5000
"""The most points on all lines and bands of one chart."""
MOST_MARKS = 1000
MOST_RECTANGLES = 3600


def thinned_chart(chart: Chart) -> tuple[Chart, list[str]]:
    """Drop points from a chart's lines until TeX can set them. Return the chart, and a remark if any went."""
    lines = [series for series in chart.series if series.stroke != "marks" and len(series.x)]
    marked = [series for series in chart.series if series.stroke == "marks" and len(series.x)]
    points = MOST_POINTS // max(sum(3 if series.band else 1 for series in lines), 1)

    def thinned(series: Series) -> Series:
        if series.stroke == "marks":
            kept, label = thinned_marks(len(series.x), series.label, MOST_MARKS // max(len(marked), 1))
        else:
            kept, label = _outline(series.y, points), series.label
        band = series.band and (series.band[0][kept], series.band[1][kept])
        return replace(series, x=series.x[kept], y=series.y[kept], band=band, label=label)

    remark = f"To fit TeX's memory, each line keeps up to {points} of its points. PDF and CSV have them all."
    remarks = [remark] if any(len(series.x) > points for series in lines) else []
    return replace(chart, series=list(map(thinned, chart.series))), remarks


def _outline(values: Floats, most: int) -> NDArray[np.intp]:
    """The positions of up to so many points: the ends, and the lowest and the highest of each stretch."""
    if len(values) <= most:
        return np.arange(len(values))
    known, kept = np.nan_to_num(values), {0, len(values) - 1}
    for stretch in np.array_split(np.arange(len(values)), (most - 2) // 2):
        kept |= {stretch[known[stretch].argmin()], stretch[known[stretch].argmax()]}
    return np.array(sorted(kept))


def thinned_marks(count: int, label: str, most: int = MOST_MARKS) -> tuple[NDArray[np.intp], str]:
    """Which of so many marks are drawn, and a label that says so."""
    every = max(-(-count // most), 1)
    return np.arange(0, count, every), label if every == 1 else f"{label} (1 in {every} drawn)"


def thinned_heat(shades: Floats) -> tuple[Floats, list[str]]:
    """Evenly spaced rows of a heat map, few enough that its stretches of one shade fit. A remark says if any went."""
    rectangles = len(shades) + int((np.diff(np.nan_to_num(shades, nan=-1)) != 0).sum())
    if rectangles <= MOST_RECTANGLES:
        return shades, []
    rows = len(shades) * MOST_RECTANGLES // rectangles
    kept = ((np.arange(rows) + 0.5) * len(shades) / rows).astype(int)
    return shades[kept], [f"To fit TeX's memory, {rows} of the {len(shades)} rows are shaded. PDF has them all."]
