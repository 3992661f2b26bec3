"""Charts as figures fit for a paper, by matplotlib (the `plot` extra)."""

import io
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import numpy as np

from aloha_tui.display.cells.look import Look
from aloha_tui.display.charts.atlas import OUT_OF_REACH, Atlas
from aloha_tui.display.charts.chart import UPPER_BOUND, Chart
from aloha_tui.display.charts.heat import Heat
from aloha_tui.model.errors import InputError
from aloha_tui.model.phrases import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = ("pdf", "png")
_MARKERS = {"◆": "D", "▲": "^", "■": "s", "○": "o", "●": "o", "▼": "v", UPPER_BOUND: 7} | dict(
    zip("12345", "xP*<>", strict=True)
)
PLAIN_TEXT: dict[Any, Any] = {"text.parse_math": False, "text.usetex": False, "pdf.fonttype": 42}
"""Users' labels are text, never TeX; and publishers refuse Type 3 fonts."""
_DASHES = ("--", ":", "-.")


def check_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("A PDF or PNG needs matplotlib. In the clone, run: pip install '.[plot]'. SVG needs nothing.")


def figure_of(charts: Sequence[Chart | Heat | Atlas], kind: str, caveat: str = "") -> bytes:
    """One panel for each chart: stacked in a PDF, for a journal's column, and side by side in a PNG, for a slide."""
    check_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(PLAIN_TEXT | {"font.size": 9}), warnings.catch_warnings(action="ignore"):
        rows, columns = (len(charts), 1) if kind == "pdf" else (1, len(charts))
        figure = Figure(figsize=(5 * columns, 3.6 * rows), layout="constrained")
        for axes, chart in zip(figure.subfigures(rows, columns, squeeze=False).flat, charts, strict=True):
            panel = axes.subplots()
            if isinstance(chart, Heat):
                _draw_heat(panel, chart)
            elif isinstance(chart, Atlas):
                _draw_atlas(panel, chart)
            else:
                _draw(panel, chart)
            # Of the marks that say the same, the first stands for all.
            handles = dict(list(zip(*panel.get_legend_handles_labels()[::-1], strict=True))[::-1])
            labels = list(dict.fromkeys(panel.get_legend_handles_labels()[1]))
            axes.legend(
                [handles[label] for label in labels], labels, loc="outside lower center", ncols=2, frameon=False
            )
        if caveat:
            figure.suptitle(caveat, fontsize=9, color=Look(theme="light").colour("error"))
        data = io.BytesIO()
        figure.savefig(data, format=kind, dpi=300)
    return data.getvalue()


def _draw(axes: "Axes", chart: Chart) -> None:
    look, dotted = Look(theme="light"), 0
    for series in chart.series:
        colour = look.colour(series.role.split()[0])
        if series.stroke == "bars":
            axes.bar(series.x, series.y, color=colour, alpha=0.5, label=printable(series.label))
            continue
        values = np.where(series.y > 0, series.y, np.nan) if chart.y.log else series.y
        dashes = {"solid": "-", "marks": "none", "dotted": _DASHES[dotted % len(_DASHES)]}[series.stroke]
        dotted += series.stroke == "dotted"
        axes.plot(
            series.x,
            values,
            color=colour,
            linestyle=dashes,
            linewidth=1.2,
            marker=_MARKERS.get(series.mark, "+" if len(values) == 1 else ""),
            markersize=5 if series.stroke == "marks" else 3.5,
            markevery=1 if series.stroke == "marks" else max(len(values) // 12, 1),
            label=printable(series.label) if len(values) else "",
        )
        if series.band:
            axes.fill_between(series.x, *series.band, color=colour, alpha=0.2, linewidth=0)
    if any(series.band for series in chart.series):
        axes.fill_between([], [], color="0.5", alpha=0.3, linewidth=0, label="95% interval")
    if chart.x.whole:
        axes.locator_params(axis="x", integer=True)
    if chart.y.log:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
        axes.yaxis.set_minor_formatter("")
    axes.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high * (1 if chart.y.log else 1.05)))
    axes.set(xlabel=chart.x.label, ylabel=chart.y.label)
    axes.set_title(printable(chart.title), fontsize=9)
    axes.grid(color="0.9", linewidth=0.5)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_heat(axes: "Axes", heat: Heat) -> None:
    rows = np.arange(len(heat.labels))
    extent = (heat.x.low, heat.x.high, -0.5, len(rows) - 0.5)
    image = axes.imshow(
        heat.values, origin="lower", extent=extent, aspect="auto", vmin=0, vmax=heat.top, interpolation="nearest"
    )
    axes.figure.colorbar(image, ax=axes)
    axes.plot(heat.dots, rows, "o", color="white", markeredgecolor="black", markersize=4, label=heat.dots_label)
    every = -(-len(rows) // 15)
    axes.set_yticks(rows[::every], heat.labels[::every])
    axes.set(xlabel=heat.x.label, ylabel=heat.y_label)
    axes.set_title(printable(heat.title), fontsize=9)


def _draw_atlas(axes: "Axes", atlas: Atlas) -> None:
    scale, percents = atlas.side_km or 1, 100 * atlas.shares
    ends = atlas.percent_range
    image = axes.imshow(percents, "YlOrRd", origin="lower", extent=(0, scale, 0, scale), vmin=ends[0], vmax=ends[1])
    axes.figure.colorbar(image, ax=axes, label="% of users", shrink=0.8)
    for label, points, style in (
        (OUT_OF_REACH, atlas.far_places, {"marker": "x", "markersize": 60 / max(len(percents), 15), "mew": 0.5}),
        ("station", atlas.stations, {"marker": "s", "markersize": 3.5, "markerfacecolor": "white"}),
        ("advised", atlas.advised, {"marker": "*", "markersize": 9, "markerfacecolor": "white"}),
    ):
        if len(points):
            axes.plot(*(scale * (np.array(points).T + 0.5)), linestyle="none", color="black", label=label, **style)  # type: ignore[arg-type]
    for text, (x, y) in atlas.labels:
        axes.annotate(
            printable(text),
            (scale * (x + 0.5), scale * (y + 0.5)),
            (4, 2),
            textcoords="offset points",
            size=6,
            bbox={"fc": "white", "alpha": 0.7, "lw": 0, "pad": 0.5},
        )
    axes.set(xlabel="km" if atlas.side_km else "share of the side")
    axes.set_title(printable(atlas.title), fontsize=9)
