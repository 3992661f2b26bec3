"""Counted shares as bars, with a formula's as dots."""

import numpy as np

from aloha_tui.display.cells import Canvas
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.bars import draw_bar
from aloha_tui.display.charts.chart import Chart, Series
from aloha_tui.simulation.intervals import Floats


def draw_histogram(area: Canvas, simulated: Floats, formula: Floats | None) -> None:
    bars = area.part(4, 0, area.width - 4, area.height - 1)
    if bars.width < 2 or bars.height < 2:
        return
    merge = -(-len(simulated) // bars.width)
    starts = np.arange(0, len(simulated), merge)
    simulated = np.add.reduceat(simulated, starts)
    expected = np.zeros(0) if formula is None else np.add.reduceat(formula, starts)
    top = np.ceil(max(simulated.max(), expected.max(initial=0), 0.01) * 20) / 20
    area.write(0, 0, f"{top:3.0%}", "dim")
    area.write(2, bars.height - 1, "0", "dim")
    pitch = min(bars.width // len(starts), 8)
    every = next(step for step in (1, 2, 5, 10, 20, 50, 10**9) if step * pitch > len(str(starts[-1])))
    for position, share in enumerate(simulated.tolist()):
        bar = bars.part(position * pitch, 0, max(pitch - 1, 1))
        draw_bar(bar, share / top, "accent")
        middle = (bar.width - 1) // 2
        if len(expected) and expected[position] > 0.002:
            row = min(int(expected[position] / top * bar.height), bar.height - 1)
            inside = share / top * bar.height > row + 0.5
            bar.write(middle, bar.height - 1 - row, "●", "station on accent" if inside else "station")
        if position % every == 0 and 4 + position * pitch + middle + len(str(starts[position])) <= area.width:
            area.write(4 + position * pitch + middle, bars.height, str(starts[position]), "dim")


def histogram_chart(title: str, name: str, simulated: Floats, formula: Floats | None) -> Chart:
    """Counted shares as bars and a formula's as dots, for a figure."""
    degrees = np.arange(len(simulated), dtype=float)
    series = [Series(degrees, simulated, "accent", "simulated", stroke="bars")]
    series += [] if formula is None else [Series(degrees, formula, "station", name, "●", "marks")]
    top = max(float(line.y.max(initial=0.01)) for line in series)
    return Chart(
        title, Axis(title.lower(), -0.6, max(len(degrees) - 0.4, 1), whole=True), Axis("share", 0, top), series
    )
