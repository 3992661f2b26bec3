"""The table under the curves, which is their legend, and the table of their points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aloha_tui.display.cells import Canvas, Column, Span, Words, draw_table
from aloha_tui.display.cells.numbers import (
    count_text,
    load_text,
    most_text,
    peak_text,
    percent,
    rounded,
    small,
    with_error,
)
from aloha_tui.display.charts.chart import Series
from aloha_tui.simulation.intervals import Estimate, Floats
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.studies.metrics import THROUGHPUT, Metric
from aloha_tui.studies.overlay import Overlay


@dataclass(frozen=True)
class Entry:
    """One row of the legend with its line. `switch` is the decoder or guide that a click on it hides."""

    series: Series
    switch: str
    stations: int
    curve: Curve | None = None
    shares: Floats | None = None
    """A formula's P at each x."""
    gap: str = ""
    remark: str = ""
    """Words in place of the figures, as for points from elsewhere."""
    extra: bool = False
    """Whether the row and its line may be left out when the room is short."""
    twins: tuple[str, ...] = ()
    """The other decoders that the line stands for."""
    scale: float = 1
    """What a load of 1 is on the x axis. The series has loads."""
    matched: Curve | None = None
    """The same curve at the users of the first line, for reading out."""

    @property
    def drawn(self) -> Series:
        return self.series if self.scale == 1 else replace(self.series, x=self.series.x * self.scale)

    @property
    def name(self) -> list[str | Span]:
        """Its label, after a sample of the line if one is drawn."""
        return self.series.sample() if len(self.series.x) else [(self.series.label, "dim")]

    @property
    def sentence(self) -> Words:
        """What the legend says in place of figures, if it has none."""
        remark = self.remark or (self.gap and f"not drawn, as its formula {self.gap}")
        return [*self.name, (f": {remark}", "dim")] if remark else ""


@dataclass(frozen=True)
class Legend:
    entries: Sequence[Entry]
    metric: Metric
    epsilon: float
    along: str = "load"
    scale: float = 1
    """A cursor is a load of the first line, and this is that line's scale."""

    def rows(self, canvas: Canvas) -> int:
        """The height that `draw` needs on a canvas so wide."""
        return 1 + sum(canvas.rows_for(entry.sentence) if entry.sentence else 1 for entry in self.entries)

    def draw(self, canvas: Canvas, cursor: float | None) -> None:
        """Draw a table of the lines that have figures, and below it a sentence on each of the others."""
        entries, epsilon = [entry for entry in self.entries if not entry.sentence], self.epsilon
        readouts = [self._readout(entry, cursor or 0) for entry in entries]
        summaries = [summary_of(entry, epsilon, self._peak_factor(entry), self.along) for entry in entries]
        peak = f"peak {(self.metric if self.metric.has_peak else THROUGHPUT).symbol}"
        by_load, x = self.along == "load", (cursor or 0) * self.scale
        place = f"G = {load_text(x)}" if by_load else f"{count_text(x)} {self.along}"
        at_cursor = [
            Column(f"{self.metric.symbol} at {place}", [row[0] for row in readouts], at_least=15),
            Column(
                "T" if self.metric.beside_throughput else "collected",
                [row[1] for row in readouts],
                spare=3 if by_load else 1,
                at_least=6,
            ),
        ]
        columns = [
            Column("", [entry.series.sample() for entry in entries]),
            *(at_cursor if cursor is not None else ()),
            Column(peak, [row[0] for row in summaries], at_least=6, spare=0 if by_load else 2),
            Column("at G" if by_load else "at", [row[1] for row in summaries], spare=2 if by_load else 3),
            Column(
                f"{'G•' if by_load else self.along}(ε={epsilon:g})", [row[2] for row in summaries], spare=int(by_load)
            ),
        ]
        draw_table(canvas, columns, targets=entries)
        y = 1 + len(entries)
        for entry in (entry for entry in self.entries if entry.sentence):
            canvas.part(y=y, height=1).aim(entry)
            y = canvas.paragraph(entry.sentence, y=y)

    def brief(self, entry: Entry, cursor: float | None) -> Words:
        """The line's sample with one figure: its value at the cursor, or else a throughput's peak."""
        if entry.gap:
            return [*entry.name, (": no formula", "dim")]
        if cursor is not None:
            value = self._readout(entry, cursor)[0]
            return [*entry.series.sample(), " ", (str(value[0]) if value else "", "bright bold")]
        factor = self._peak_factor(entry)
        peak = peak_text(entry.curve, factor, most=2) if entry.curve else summary_of(entry, self.epsilon, factor)[0]
        shown = peak and self.metric.has_peak
        return [*entry.series.sample(), *([(" peak ", "dim"), (peak, "bright bold")] if shown else [])]

    def _peak_factor(self, entry: Entry) -> float:
        """What turns a peak of the throughput into this metric's."""
        return float(self.metric.of_share(np.ones(1), np.ones(1), entry.stations)[0]) if self.metric.has_peak else 1

    def _readout(self, entry: Entry, cursor: float) -> tuple[Words, Words]:
        series, curve, metric, cursor = entry.series, entry.curve, self.metric, cursor * self.scale / entry.scale
        if entry.matched:
            curve, series = (
                entry.matched,
                replace(series, x=entry.matched.load, y=metric.of_curve(entry.matched, entry.stations)[0]),
            )
        slack = 1e-9 if self.along != "devices" or curve is None else curve.load[0] / curve.users[0] / 2
        if entry.remark or not len(series.x) or not series.x[0] - slack <= cursor <= series.x[-1] + slack:
            return "", ""
        index = int(np.argmin(np.abs(series.x - cursor)))
        value, load = float(series.y[index]), float(series.x[index])
        share = float(entry.shares[index] if entry.shares is not None else curve.collected[index] if curve else 0)
        half = float(curve.margin[index]) if curve else 1e-3
        throughput = rounded(load * share, load * half, most=12 if curve else 3)
        other = throughput if metric.beside_throughput else percent(share, half)
        other = "" if entry.switch == "floor" else other
        # A sweep with other loads is read at its nearest one, which is then named.
        elsewhere = [(f" at {_x_text(load * entry.scale, self.along)}", "dim")] if abs(load - cursor) > slack else []
        if metric.log and curve is None and 0 < value < 1e-3:
            return [small(value, value / 100)], other
        if curve is None or not metric.has_intervals:
            text = f"{value:.3g}" if metric.log or not metric.has_intervals else f"{value:.3f}"
            return ["" if np.isnan(value) else text, *(elsewhere if curve else ())], other
        _, low, high = (float(band[index]) for band in metric.of_curve(curve, entry.stations))
        return [*_with_interval(Estimate(value, low, high), log=metric.log), *elsewhere], other


def _with_interval(estimate: Estimate, *, log: bool) -> Words:
    """Write a value with its interval. On a log axis, 0 is written as a bound, and a lopsided interval by its ends."""
    (value, low, high), margin = estimate, estimate.margin
    if not log:
        return with_error(value, margin)
    if value == 0:
        return [f"< {small(high, high / 10)}"]
    if high - value > 2 * (value - low):
        return [small(value, value / 3), (f" ({small(low, low / 3)} to {small(high, high / 3)})", "dim")]
    return [small(value, margin), (f" ± {small(margin, margin)}", "dim")]


def summary_of(entry: Entry, epsilon: float, factor: float, along: str = "load") -> tuple[str, str, str]:
    """The texts for a legend's row: the peak, its load and the maximal load."""
    if curve := entry.curve:
        at_peak = _x_text(curve.peak_load * entry.scale, along) if curve.peak_throughput else ""
        return peak_text(curve, factor), at_peak, most_text(curve, along)
    if entry.switch in ("ceiling", "floor") or entry.shares is None or entry.gap:
        return "", "", ""
    loads, throughput = entry.series.x, entry.series.x * entry.shares
    best, most = int(np.argmax(throughput)), loads[entry.shares >= 1 - epsilon].max(initial=0)
    peak_mark, most_mark = "*" if best in (0, len(loads) - 1) else "", "*" if most == loads[-1] else ""
    at_peak, at_most = (
        f"{x:.2f}" if along == "load" else count_text(round(x * entry.scale)) for x in (loads[best], most)
    )
    return f"{factor * throughput[best]:.3f}{peak_mark}", at_peak, at_most + most_mark


def _x_text(x: float, along: str) -> str:
    return load_text(x) if along == "load" else count_text(x)


def overlay_entry(overlay: Overlay, mark: str, metric: Metric, lines: Sequence[Entry]) -> Entry:
    """An overlay's entry. It says how far its points lie from the nearest line, on a log axis as a factor."""
    values, distances, scale = overlay.values(metric, lines[0].stations), [], lines[0].scale
    for line in lines:
        with np.errstate(all="ignore"):
            ours = overlay.simulated(
                line.series.x * line.scale / scale if line.scale != scale else line.series.x, line.series.y
            )
            gaps = np.abs(np.log(values / ours) if metric.log else values - ours)
        if len(gaps := gaps[np.isfinite(gaps)]):
            distances.append((float(gaps.mean()), float(gaps.max()), len(gaps), line))
    if distances:
        mean, most, count, line = min(distances, key=lambda pair: pair[0])
        usual, worst = (f"×{math.exp(gap):.3g}" if metric.log else f"{gap:.2g}" for gap in (mean, most))
        some = f" ({count} of {len(values)} points)" if count < len(values) else ""
        remark = f"{usual} off {line.series.label} on average, {worst} at most{some}"
    elif np.isnan(values).all():
        remark = f"not drawn, as it holds {overlay.metric}"
    else:
        remark = "no point can be compared at these loads"
    return Entry(
        Series(overlay.loads, values, "bright", overlay.name, mark, "marks"), "overlay", 1, remark=remark, scale=scale
    )


def point_columns(entries: Sequence[Entry], along: str = "load", *, with_stuck: bool = False) -> list[Column]:
    rows: list[Sequence[Words]] = [
        (
            entry.series.label,
            load_text(load) if along == "load" else f"{getattr(curve, along)[i]:,.10g}",
            f"{curve.runs[i]:,}",
            rounded(curve.throughput[i], load * half, most=4),
            percent(curve.collected[i], half),
            small(curve.loss[i], half) if curve.loss[i] else "none",
            f"{small(curve.loss_low[i], half) if curve.loss_low[i] else 0} to {small(curve.loss_high[i], half)}",
            "" if curve.messages is None else f"{curve.messages[i]:.3g}",
            percent(curve.stuck[i], half) if with_stuck else "",
        )
        for entry in entries
        if (curve := entry.matched or entry.curve)
        for i, (load, half) in enumerate(zip(curve.load, curve.margin, strict=True))
    ]
    headers = (
        "",
        "G" if along == "load" else along,
        "runs",
        "T",
        "collected",
        "loss",
        "95% interval",
        "messages",
        "stuck",
    )
    return [Column(header, cells) for header, cells in zip(headers, zip(*rows, strict=True), strict=True) if any(cells)]
