"""Traffic's charts: frame by frame, against the load, the spread of delays, and the load line."""

import math
from collections.abc import Sequence

import numpy as np

from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import Chart, Series
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.kernel.traffic import COLLECTED, WAITING
from aloha_tui.simulation.run_counts import Counts
from aloha_tui.studies.traffic.balance import Station
from aloha_tui.studies.traffic.figures import Figure
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.theory.load_line import CHANCES
from aloha_tui.views.traffic.pictures.lines import Line
from aloha_tui.views.traffic.pictures.table import factor_of

SPREAD = "90% of runs"
LEAST_FOR_A_SPREAD = 10
MOST_POINTS, CHECKS_A_POINT = 250, 200


def frames_a_point(line: Line) -> int:
    """How many frames one point of a chart averages: more where they are too many to draw, or show mostly noise."""
    case = line.points[0].case
    frames = case.demand.frames
    return max(math.ceil(frames / MOST_POINTS), min(CHECKS_A_POINT // case.scenario.checks, frames // 40), 1)


def _means(values: Counts, step: int) -> Floats:
    """The means of so many frames at a time, along the last axis."""
    starts = np.arange(0, values.shape[-1], step)
    return np.asarray(np.add.reduceat(values, starts, axis=-1, dtype=float) / np.diff([*starts, values.shape[-1]]))


def time_charts(traffic: Traffic, lines: Sequence[Line]) -> list[Chart]:
    """Charts of what is collected and who waits, in run 1 of each line. The first line has the spread of its runs."""
    step, charts = frames_a_point(lines[0]), []
    x = Axis("frame", 0, max(line.points[0].case.demand.frames for line in lines), whole=True)
    alone = lines[0].points[0].case.scenario.stations == 1  # and so has room for a long title
    averaged = "" if step == 1 else f", averaged over {step:,} frames" if alone else ", averaged"
    for column, title, label in (
        (COLLECTED, "Collected per station and slot", "collected"),
        (WAITING, "Devices that wait", "waiting"),
    ):
        every = []
        for line in lines:
            point = line.points[0]
            if (history := traffic.first_run(point.case)) is None:
                continue
            scale = point.setup.channels if column == WAITING else 1 / point.case.scenario.checks
            counts, band = traffic.counts.get(point.case), None
            if line is lines[0] and counts and len(counts.traces) >= LEAST_FOR_A_SPREAD:
                low, high = scale * np.quantile(_means(counts.traces[..., column], step), [0.05, 0.95], axis=0)
                band = low, high
            frames = _means(np.arange(1, len(history) + 1), step)
            every.append(line.series(frames, scale * _means(history[:, column], step), band))
        top = max((float(values.max()) for series in every for values in (series.y, *(series.band or ()))), default=0)
        y = Axis(label, 0, top or 1, whole=column == WAITING)
        last = [series.y[len(series.y) * 3 // 4 :] for series in every]
        low, high = (float(end([window.mean() for window in last] or [0])) for end in (np.min, np.max))
        if column == WAITING and 10 <= low < high / 2 < top / 16:  # a burst would flatten lines that end far apart
            y = Axis(label, low, top, log=True)
        charts.append(Chart(title + averaged, x, y, every, band=SPREAD))
    return charts


def load_chart(traffic: Traffic, lines: Sequence[Line], figure: Figure, *, on_paper: bool = False) -> Chart:
    """Chart one figure against the load. On paper it also has the intervals, and marks what has not settled."""
    every, rings = [], []
    for line in lines:
        estimates = (
            figures.estimates[figure.name] if (figures := traffic.figures(p.case)) else None for p in line.points
        )
        values = np.array([estimate or (math.nan,) * 3 for estimate in estimates])
        values *= factor_of(traffic.request, line.points[0], figure.name)
        loads = np.array([point.load for point in line.points])
        banded = on_paper and np.isfinite(values[:, 1:]).any()
        every.append(line.series(loads, values[:, 0], (values[:, 1], values[:, 2]) if banded else None))
        unsettled = [bool((figures := traffic.figures(p.case)) and figure.name in figures.moving) for p in line.points]
        if on_paper and any(unsettled):
            rings.append(Series(loads[unsettled], values[unsettled, 0], line.role, "has not settled", "▼", "marks"))
    every += rings
    seen = np.concatenate([series.y for series in every])
    seen = seen[seen > 0]
    low, high = (float(seen.min()), float(seen.max())) if len(seen) else (0, 1)
    tops = np.concatenate([[high], *(series.band[1] for series in every if series.band)])
    high = min(float(np.nanmax(tops)), 2 * high)  # room for the bands, but not for those that allow for a jam
    label = figure.title.partition(":")[0] + (f" in {_unit(traffic)}" if figure.in_frames else "")
    log = figure.name not in ("throughput", "loss") and high > 30 * low > 0
    y_axis = Axis(label, low if log else 0, high, log=log, most=figure.most)
    end = max(line.points[-1].load for line in lines) * (1.03 if on_paper else 1)  # room for the last marks
    return Chart(figure.title, Axis("load G", 0, end, meaning="new packets per station and slot"), y_axis, every)


def _unit(traffic: Traffic) -> str:
    return "slots" if traffic.request.in_slots else "frames"


def delay_chart(traffic: Traffic, lines: Sequence[Line]) -> Chart:
    every = []
    for line in lines:
        if (figures := traffic.figures(line.points[0].case)) and len(shares := figures.longer_delays):
            kept = np.unique(np.linspace(0, len(shares) - 1, MOST_POINTS).astype(int))
            every.append(line.series((kept + 1.0) * factor_of(traffic.request, line.points[0], "delay"), shares[kept]))
    longest = max((float(series.x[-1]) for series in every), default=1)
    rarest = min((float(series.y[-1]) for series in every), default=1)
    x = Axis(f"delay in {_unit(traffic)}", 0, max(longest, 5), whole=True)
    y = Axis("share of collected packets", min(rarest, 0.01), 1, log=True, most=1)
    return Chart("Share of collected packets that take so long, or longer", x, y, every)


def balance_chart(stations: Sequence[tuple[Line, Station]], waiting: int | None) -> Chart:
    """Load lines over the curve of the station that they share. With `waiting`, the first has the present state."""
    station, every = stations[0][1], []
    for line, line_station in stations:
        sent = line_station.line.sent(CHANCES)
        every.append(line.series(sent, sent * CHANCES))
    curve = np.linspace(0, station.highest, 300)
    every.append(Series(curve, curve * station.collected_at(curve), "text", "station collects", stroke="dotted"))
    top = max(float(series.y.max()) for series in every)
    marked: dict[tuple[str, str], list[tuple[float, float]]] = {}
    if waiting is not None:
        marked["run 1", "◆"] = [station.line.state(waiting)]
    for _, line_station in stations:
        for index, (x, y, stable) in enumerate(line_station.balances):
            kind = ("tipping point", "○") if not stable else ("jam", "■") if index else ("balance", "●")
            marked.setdefault(kind, []).append((x, y))
    for (label, mark), points in marked.items():
        across, up = np.array(points).T
        every.append(Series(across, up, "accent bold" if label == "run 1" else "bright bold", label, mark, "marks"))
    x_axis = Axis("load H sent on average, with retries", 0, station.highest)
    return Chart(
        "Load line: new packets that come in, against those collected", x_axis, Axis("per slot", 0, 1.05 * top), every
    )
