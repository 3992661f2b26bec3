"""Charts as a pgfplots figure with its data inside, to \\input into a paper."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

import numpy as np

from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.charts.heat import Heat
from aloha_tui.display.charts.map_chart import MapChart
from aloha_tui.display.export import styles
from aloha_tui.display.export.latex import comment, escaped
from aloha_tui.display.export.thinning import thinned_chart, thinned_heat, thinned_marks
from aloha_tui.simulation.intervals import Floats
from aloha_tui.text import InputError

MOST_CELLS = 60
"""The most cells along a map's side. More would overflow TeX's memory."""
SHADES = 50
LONGEST_LABEL = 44


def check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"A TeX figure takes up to {MOST_CELLS} cells along a side. Use fewer, or a PDF.", "cells")


def tex_of(charts: Sequence[Chart | Heat | MapChart], caveat: str, command: str) -> str:
    lines = [
        comment(r"Needs \usepackage{pgfplots}. It is as wide as the line."),
        *map(comment, filter(None, [command])),
    ]
    for chart in charts:
        if isinstance(chart, Heat):
            options, body = _heat(chart)
        else:
            options, body = _map_chart(chart) if isinstance(chart, MapChart) else _chart(chart)
        title = escaped(chart.title) + (rf"\\{{}}{escaped(caveat)}" if caveat else "")
        options = [
            r"scale only axis, width=\linewidth-1.6cm, height=0.6\linewidth, font=\footnotesize",
            rf"title={{{title}}}, title style={{align=flush center, text width=\linewidth-1.8cm, yshift=-1ex}}",
            r"scaled ticks=false, /pgf/number format/fixed, /pgf/number format/precision=5",
            r"/pgf/number format/1000 sep={\,}",
            r"legend style={at={(0.5,0)}, yshift=-0.95cm, anchor=north, draw=none, font=\scriptsize}",
            "legend cell align=left, legend style={column sep=3pt}, unbounded coords=jump, mark size=1.6pt",
            *options,
        ]
        lines += [r"\begin{tikzpicture}", r"\pgfplotsset{compat=1.16}", r"\begin{axis}["]
        lines += [*(f"  {option}," for option in options), "]", *body, r"\end{axis}", r"\end{tikzpicture}\par"]
    return "\n".join(lines) + "\n"


def _points(x: Iterable[float], y: Iterable[float]) -> str:
    pairs = [f"({a:.7g},{b:.7g})" for a, b in zip(x, y, strict=True)]
    return "coordinates {\n" + "".join(f"  {' '.join(pairs[at : at + 5])}\n" for at in range(0, len(pairs), 5)) + "}"


def _entry(label: str) -> list[str]:
    return [rf"\addlegendentry{{{{{escaped(label)}}}}}"] if label else []


def _ticks(name: str, labels: Sequence[str], first: int) -> str:
    every = styles.named_ticks(labels)[0] if name == "x" else -(-len(labels) // 12)
    places = ",".join(map(str, range(first, first + len(labels), every)))
    return f"{name}tick={{{places}}}, {name}ticklabels={{{','.join(f'{{{escaped(x)}}}' for x in labels[::every])}}}"


def _x(x: Axis) -> Iterator[str]:
    yield f"xlabel={{{escaped(x.label)}}}, xmin={x.low:.7g}, xmax={x.high if x.high > x.low else x.low + 1:.7g}"
    if x.high >= 1e5:  # numbers of devices are wide
        yield "max space between ticks=55pt"
    if x.names:
        yield _ticks("x", x.names, 1)
        if (angle := styles.named_ticks(x.names)[1]) == 90:
            yield r"xticklabel style={rotate=90, anchor=east, font=\tiny}, legend style={yshift=-0.8cm}"
        elif angle:
            yield "xticklabel style={rotate=30, anchor=north east}, legend style={yshift=-0.8cm}"


def _colour(code: str) -> str:
    return "color={{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(code[1:]))


def _chart(chart: Chart) -> tuple[list[str], list[str]]:
    chart, remarks = thinned_chart(chart)
    lines = [line for line in styles.lines_of(chart) if len(line.series.x)]
    options = [
        *_x(chart.x),
        f"ylabel={{{escaped(chart.y.label)}}}, ymin={chart.y.low:.7g}, ymax={styles.top_of(chart):.7g}",
        "grid=major, grid style={black!10}" + (", ymode=log" if chart.y.log else ""),
        f"legend columns={styles.legend_columns([line.label for line in lines])}",
    ]
    if any(len(line.label) > LONGEST_LABEL for line in lines):
        options.append(r"legend style={nodes={text width=\linewidth-3cm, align=left}}")
    bands = [_band(line, *line.series.band, chart) for line in lines if line.series.band]
    body = [*map(comment, remarks), *bands, *(text for line in lines for text in _line(line))]
    return options, body + (
        [r"\addlegendimage{area legend, draw=none, fill=black!20}", *_entry(chart.band)] if bands else []
    )


def _band(line: styles.Line, low: Floats, high: Floats, chart: Chart) -> str:
    x, y = np.concatenate([line.series.x, line.series.x[::-1]]), np.concatenate([low, high[::-1]])
    points = _points(x, np.maximum(np.nan_to_num(y), chart.y.low / 2))
    return rf"\addplot[{_colour(line.colour)}, draw=none, fill, fill opacity=0.25, forget plot] {points} -- cycle;"


def _line(line: styles.Line) -> list[str]:
    if not np.isfinite(line.y).any():
        return []
    stroke = "ybar, area legend, fill, fill opacity=0.5, bar width=0.8" if line.series.stroke == "bars" else line.dashes
    marks = f"mark options={{solid}}, mark={line.mark.pgfplots if line.mark else 'none'}, mark repeat={line.every}"
    style = f"{stroke or 'only marks'}, semithick, {marks}"
    listed = "" if line.label else ", forget plot"
    return [
        rf"\addplot[{_colour(line.colour)}, {style}{listed}] {_points(line.series.x, line.y)};",
        *_entry(line.label),
    ]


def _cells(shares: Floats, left: float, right: float, bottom: float, top: float) -> Iterator[str]:
    """Yield the TeX that fills a heat map's cells. Neighbours of one shade are one rectangle."""
    wide, high = (right - left) / shares.shape[1], (top - bottom) / len(shares)
    for row, values in enumerate(shares.tolist()):
        x, y = left, bottom + row * high
        for shade, run in groupby(values, lambda share: None if math.isnan(share) else round(share * SHADES)):
            start, x = x, x + wide * len(list(run))
            if shade is not None:
                corners = f"({start:.5g},{y:.5g}) rectangle ({x:.5g},{y + high:.5g})"
                yield rf"\filldraw[color of colormap={shade * 1000 // SHADES}, line width=0.1pt] {corners};"


def _with_bar(low: float, top: float) -> str:
    bar = r"colorbar, colorbar style={width=0.2cm, at={(1.03,1)}, font=\footnotesize}"
    return rf"{bar}, point meta min={low:.5g}, point meta max={top:.5g}, axis on top, width=\linewidth-2.9cm"


def _marks(style: str, x: Iterable[float], y: Iterable[float], label: str) -> list[str]:
    return [rf"\addplot[only marks, black, mark options={{fill=white}}, {style}] {_points(x, y)};", *_entry(label)]


def _heat(heat: Heat) -> tuple[list[str], list[str]]:
    rows = len(heat.labels)
    shades, remarks = thinned_heat(np.round(SHADES * (heat.values - heat.low) / (heat.top - heat.low)))
    options = [
        *_x(heat.x),
        f"ylabel={{{escaped(heat.y_label)}}}, ymin=-0.5, ymax={rows - 0.5}, {_ticks('y', heat.labels, 0)}",
        f"colormap/viridis, {_with_bar(heat.low, heat.top)}",
    ]
    body = [*map(comment, remarks), *_cells(shades / SHADES, heat.x.low, heat.x.high, -0.5, rows - 0.5)]
    body += _marks("mark=*", heat.dots, range(rows), heat.dots_label)
    if heat.cut_off:
        x, y = zip(*heat.cut_off, strict=True)
        body += _marks(f"mark={styles.STAR.pgfplots}", x, y, styles.CUT_OFF)
    return options, body


def _map_chart(chart: MapChart) -> tuple[list[str], list[str]]:
    check_cells(len(chart.offered))
    colours = " ".join(f"rgb255={tuple(bytes.fromhex(code[1:]))}" for code in styles.colours_of(chart))
    side, (low, top) = chart.side_km or 1, chart.percent_range
    options = [
        *_x(Axis("km" if chart.side_km else "share of the side", 0, side)),
        rf"ymin=0, ymax={side:.7g}, colormap={{map}}{{{colours}}}, {_with_bar(low, top)}",
        r"height=\linewidth-2.9cm, clip=false",
        rf"colorbar style={{ylabel={{{escaped(styles.unit_of(chart))}}}, ylabel style={{yshift=1ex}}}}",
    ]
    body, columns = list(_cells((100 * chart.shares - low) / (top - low), 0, side, 0, side)), 2
    for label, places, mark, size in styles.marks_of(chart):
        kept, name = thinned_marks(len(places), label)
        x, y = side * (places[kept].T + 0.5)
        body += _marks(f"mark={mark.pgfplots}, mark size={size / 2:.2g}pt", x, y, name)
        columns = columns if name == label else 1  # the remark on thinning makes a label long
    options.append(f"legend columns={columns}")
    for text, point, to_the_right in chart.labels:
        place = f"({side * (point.x + 0.5):.5g},{side * (point.y + 0.5):.5g})"
        style = r"font=\tiny, inner sep=0.5pt, outer sep=2.5pt, fill=white, fill opacity=0.7, text opacity=1"
        body.append(rf"\node[{'right' if to_the_right else 'left'}, {style}] at {place} {{{escaped(text)}}};")
    return options, body
