"""Charts as figures fit for a paper, by matplotlib (the `plot` extra)."""

import io
import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from aloha_tui.display.cells import Look
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.charts.heat import Heat
from aloha_tui.display.charts.map_chart import MapChart
from aloha_tui.display.export import styles
from aloha_tui.display.export.fonts import give_fonts, warn_of_lacking
from aloha_tui.display.export.plotting import plotting
from aloha_tui.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = ("pdf", "png")
COLUMN_INCHES = 3.45
LEGEND_WIDTH = 48
"""The longest line of a legend, in characters."""


@plotting()
def figure_of(charts: Sequence[Chart | Heat | MapChart], kind: str, caveat: str = "", command: str = "") -> bytes:
    """Draw charts as a PDF or PNG, in panels as wide as a journal's column: stacked in a PDF, and side by side in a
    PNG.
    """
    from matplotlib.figure import Figure

    rows, columns = (len(charts), 1) if kind == "pdf" else (1, len(charts))
    labels = max(map(_legend_rows, charts))
    figure = Figure(figsize=(COLUMN_INCHES * columns, (2.7 + 0.1 * labels) * rows), layout="constrained")
    for axes, chart in zip(figure.subfigures(rows, columns, squeeze=False).flat, charts, strict=True):
        panel = axes.subplots()
        if isinstance(chart, Heat):
            _draw_heat(panel, chart)
        elif isinstance(chart, MapChart):
            _draw_map_chart(panel, chart)
        else:
            _draw(panel, chart)
        axes.suptitle(textwrap.fill(printable(chart.title).replace(" ± ", "\xa0±\xa0"), 56), fontsize=8)
        # By hand, as a label that starts with an underscore would be left out.
        named = {str(one.get_gid()): one for one in panel.get_children() if one.get_gid()}
        shown = [textwrap.fill(label, LEGEND_WIDTH) for label in named]
        axes.legend(
            named.values(),
            shown,
            loc="outside lower center",
            ncols=styles.legend_columns(shown),
            frameon=False,
            fontsize=7,
        )
    if caveat:
        figure.suptitle(caveat, fontsize=8, color=Look(theme="light").colour("error"))
    warn_of_lacking(give_fonts(figure, "DejaVu Sans"))
    data, about = io.BytesIO(), {"Subject" if kind == "pdf" else "Description": command} if command else None
    figure.savefig(data, format=kind, dpi=450, metadata=about)
    return data.getvalue()


def _legend_rows(chart: Chart | Heat | MapChart) -> int:
    if not isinstance(chart, Chart):
        return 3
    return sum(len(textwrap.wrap(series.label, LEGEND_WIDTH)) for series in chart.series)


def _draw(axes: "Axes", chart: Chart) -> None:
    for series, colour, dashes, mark, every, label, values in styles.lines_of(chart):
        if series.stroke == "bars":
            for bar in axes.bar(series.x, series.y, color=colour, alpha=0.5)[:1]:
                bar.set_gid(label)
            continue
        axes.plot(
            series.x,
            values,
            color=colour,
            linestyle="dashdot" if dashes == "dashdotted" else dashes or "none",
            linewidth=1,
            marker=mark.matplotlib if mark else "",
            markersize=3.5 if dashes else 10 if mark is styles.HALO else 8 if mark is styles.STAR else 5,
            markerfacecolor="white" if mark is styles.RING else "none" if mark is styles.HALO else colour,
            markevery=every,
            gid=label,
            zorder=2 if dashes else 3,
            clip_on=mark not in (styles.STAR, styles.HALO),
        )
        if series.band:
            axes.fill_between(series.x, *series.band, color=colour, alpha=0.25, linewidth=0)
    if banded := {line.colour for line in styles.lines_of(chart) if line.series.band}:
        axes.fill_between(
            [], [], color="0.5" if len(banded) > 1 else min(banded), alpha=0.3, linewidth=0, gid=chart.band
        )
    if chart.y.log:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(lambda value, _: power_of_ten(value))
        axes.yaxis.set_minor_formatter("")
    _set_x(axes, chart.x)
    axes.set(ylim=(chart.y.low, styles.top_of(chart)), ylabel=chart.y.label)
    axes.set_axisbelow(True)
    axes.grid(color="0.9", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)


def power_of_ten(value: float) -> str:
    exponent = f"{math.log10(value):.0f}".translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"10{exponent}" if value < 0.5 else f"{value:g}"


def _set_x(axes: "Axes", x: Axis) -> None:
    if x.names:
        every, angle = styles.named_ticks(x.names)
        places, names = range(1, len(x.names) + 1, every), [printable(name) for name in x.names[::every]]
        axes.set_xticks(
            places, names, rotation=angle, ha="right" if angle == 30 else "center", size=6 if angle == 90 else 8
        )
    elif x.whole:
        axes.locator_params(axis="x", integer=True)
    if x.high >= 1e5:  # numbers of devices are wide
        axes.locator_params(axis="x", nbins=4)
        axes.xaxis.set_major_formatter("{x:,.0f}")
    axes.set(xlim=(x.low, x.high), xlabel=x.label)


def _draw_heat(axes: "Axes", heat: Heat) -> None:
    rows = np.arange(len(heat.labels))
    extent = (heat.x.low, heat.x.high, -0.5, len(rows) - 0.5)
    image = axes.imshow(
        heat.values, origin="lower", extent=extent, aspect="auto", vmin=heat.low, vmax=heat.top, interpolation="nearest"
    )
    axes.figure.colorbar(image, ax=axes)
    axes.plot(heat.dots, rows, "o", color="white", markeredgecolor="black", markersize=4, gid=heat.dots_label)
    if heat.cut_off:
        axes.plot(
            *zip(*heat.cut_off, strict=True),
            "k",
            ls="",
            marker=styles.STAR.matplotlib,
            gid=styles.CUT_OFF,
            clip_on=False,
        )
    every = -(-len(rows) // 15)
    axes.set_yticks(rows[::every], list(map(printable, heat.labels[::every])))
    axes.set_ylabel(heat.y_label)
    _set_x(axes, heat.x)


def _draw_map_chart(axes: "Axes", chart: MapChart) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    scale, percents = chart.side_km or 1, 100 * chart.shares
    ends = chart.percent_range
    colours = LinearSegmentedColormap.from_list("map", styles.colours_of(chart))
    image = axes.imshow(percents, colours, origin="lower", extent=(0, scale, 0, scale), vmin=ends[0], vmax=ends[1])
    axes.figure.colorbar(image, ax=axes, label=styles.unit_of(chart), shrink=0.8)
    for label, places, mark, size in styles.marks_of(chart):
        x, y = scale * (places.T + 0.5)
        axes.plot(x, y, "k", linestyle="none", marker=mark.matplotlib, markersize=size, mfc="white", mew=0.6, gid=label)
    for text, (x, y), to_the_right in chart.labels:
        axes.annotate(
            printable(text),
            (scale * (x + 0.5), scale * (y + 0.5)),
            (4 if to_the_right else -4, 0),
            ha="left" if to_the_right else "right",
            va="center",
            textcoords="offset points",
            size=6,
            bbox={"fc": "white", "alpha": 0.7, "lw": 0, "pad": 0.5},
        )
    axes.set(xlabel="km" if chart.side_km else "share of the side")
