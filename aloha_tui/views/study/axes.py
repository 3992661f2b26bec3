"""What a study's pictures share: its axes and titles, and its heat map over the load."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aloha_tui.display.cells import Canvas, Words, clipped
from aloha_tui.display.charts.axes import Axis, fit_scale
from aloha_tui.display.charts.heat import Heat, draw_heat, heat_key
from aloha_tui.model.declaration import Parameter
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import EPSILON
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.study import Study

FIGURE_TITLES = {
    "max_load": "Maximal load G• with a loss of at most ε{epsilon}",
    "max_users": "Most users in a frame with a loss of at most ε{epsilon}",
    "max_devices": "Most devices with a loss of at most ε{epsilon}",
    "peak_throughput": "Peak throughput T",
    "total_throughput": "Total throughput m·T at the peak",
}
Y_LABELS = {
    "max_load": "maximal load G•",
    "max_users": "users in a frame",
    "max_devices": "devices",
    "peak_throughput": "peak T",
    "total_throughput": "total throughput m·T",
}
HEAT_TITLES = {"collected": "Share collected P", "throughput": "Throughput T"}
BEST, MAX_LOAD = "▼", "●"
LONGEST_LABEL = 16


@dataclass(frozen=True)
class ValueTarget:
    index: int


def title_of(figure: str, scenario: Scenario, varied: Sequence[Parameter[Any]]) -> str:
    return FIGURE_TITLES[figure].format(epsilon=f" = {scenario.epsilon:g}" if EPSILON not in varied else "")


def positions_of(study: Study) -> Floats:
    return np.array(study.values if study.numeric else range(1, len(study.values) + 1), dtype=float)


def named_axis(study: Study) -> Axis:
    return Axis(study.parameter.label, 0.5, len(study.values) + 0.5, names=tuple(study.names))


def axis_of(study: Study) -> Axis:
    values = positions_of(study)
    whole = bool((values % 1 == 0).all())
    return (
        Axis(study.parameter.label, min(values[0], 0), values[-1], whole=whole) if study.numeric else named_axis(study)
    )


def heat_of(study: Study, decoder: Decoder, name: str, loads: Floats) -> Heat:
    grid = np.full((len(study.values), len(loads)), np.nan)
    for row, curves in enumerate(study.sweeps):
        if curves:
            curve = curves[decoder]
            grid[row] = np.interp(loads, curve.load, getattr(curve, name), right=np.nan)
            grid[row, loads < curve.load[0] - 2 * loads[1]] = np.nan
    return Heat(
        f"{HEAT_TITLES[name]} by {study.parameter.label}, {decoder}",
        Axis("load G", 0, loads[-1]),
        study.parameter.label,
        study.names,
        grid,
        top=1.0 if name == "collected" else float(np.nan_to_num(grid).max()) or 1,
        dots=[(curves[decoder].max_load if curves else 0) or np.nan for curves in study.sweeps],
        dots_label="G•",
        cut_off=tuple((study.sweeps[row][decoder].max_load, row) for row in study.cut_off(decoder, "max_load")),
    )


def draw_bands(canvas: Canvas, study: Study, decoder: Decoder, name: str, cursor: int | None, corner: Words) -> None:
    """Draw a heat map with one band for each value, the last on top."""
    labels = study.names
    margin = min(max(map(canvas.measure, labels)), LONGEST_LABEL) + 3
    columns = max(canvas.width - margin - 3, 2)
    scale = fit_scale(Axis("", 0, study.highest_load), columns, gap=8)
    heat = heat_of(study, decoder, name, np.array([scale.value(column) for column in range(columns)]))
    key = [*heat_key(canvas.look, "0", f"{heat.top:.2g}"), "   ", (MAX_LOAD, "bright"), f" {heat.dots_label}"]
    area = canvas.box(heat.title, corner=corner, foot=heat.x.label, foot_left=key)
    rows = area.height - 1
    bands = area.part(margin, 0, columns, rows - rows % len(labels) if rows >= len(labels) else rows)
    draw_heat(bands, heat.values[::-1] / heat.top)
    for index in sorted(range(len(labels)), key=lambda index: index == cursor):
        first, stop = ((len(labels) - index - end) * bands.height // len(labels) for end in (1, 0))
        row, role = (first + max(stop - 1, first)) // 2, "bright bold" if index == cursor else "dim"
        area.write(0, row, ("▸" if index == cursor else "").ljust(margin), role)
        area.part(width=margin - 1).write_right(row, clipped(labels[index], area.look, margin - 2, role))
        if (most := heat.dots[index]) > 0:
            bands.write(round(float(scale.cells(most))), row, MAX_LOAD, "bright")
        area.part(0, first, height=max(stop - first, 1)).aim(ValueTarget(index))
    for column, label in scale.ticks(columns):
        area.write(min(margin + column - len(label) // 2, area.width - len(label)), bands.height, label, "dim")
