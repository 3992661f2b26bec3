"""The Curves view's picture: the chart, over the table that is its legend."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import telling_apart
from aloha_tui.display.cells.numbers import load_text, max_load_text, peak_text, percent, rounded, small, with_error
from aloha_tui.display.cells.table import Column, draw_table
from aloha_tui.display.cells.words import Words
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import MARKS, UPPER_BOUND, Chart, Series, draw_chart
from aloha_tui.display.charts.metrics import METRICS, Metric
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.simulation.curves import Curve, Curves
from aloha_tui.simulation.intervals import Floats
from aloha_tui.theory.summary import Theory

OVERLAYS = {
    "heuristic": "and-or heuristic",
    "ceiling": "coverage ceiling",
    "benchmark": "one station",
    "intervals": "95% intervals",
}
LEGEND_ORDER = (Decoder.SPATIO_TEMPORAL, Decoder.SPATIAL, Decoder.TEMPORAL, Decoder.NON_COOPERATIVE)
LOWEST_LOSS = 1e-12


@dataclass(frozen=True)
class Entry:
    """One row of the legend with its line. `switch` is the decoder or overlay that a click on it hides."""

    series: Series
    switch: str
    stations: int
    curve: Curve | None = None
    shares: Floats | None = None
    """A formula's P at each x."""
    gap: str = ""
    extra: bool = False
    """Whether the row and its line may be left out when the room is short."""


@dataclass(frozen=True)
class CurvesPage:
    sweeps: tuple[Curves, ...]
    """The present sweep, then the kept ones."""
    metric: Metric = METRICS["throughput"]
    decoders: tuple[Decoder, ...] = DECODERS
    overlays: frozenset[str] = field(default_factory=frozenset)
    theory: Theory | None = None
    benchmark: Curves | None = None
    title: str = ""

    @cached_property
    def entries(self) -> list[Entry]:
        labels = telling_apart([curves.scenario for curves in self.sweeps])
        shown = [decoder for decoder in LEGEND_ORDER if decoder in self.decoders]
        entries = []
        for number, (curves, label) in enumerate(zip(self.sweeps, labels, strict=True)):
            for decoder in filter(curves.__contains__, shown):
                series = self._series(curves, decoder)
                if len(self.sweeps) > 1:
                    name = f"{decoder}, " if len(shown) > 1 else ""
                    series = replace(series, label=f"{name}{label or ('kept' if number else 'now')}")
                if number and len(shown) > 1:
                    series = replace(series, mark=str(number), stroke="dotted")
                elif number:
                    series = replace(series, mark=str(number), role=f"kept{(number - 1) % 3 + 1}")
                extra = number > 0 and decoder != shown[0]
                entries.append(Entry(series, decoder, curves.scenario.stations, curves[decoder], extra=extra))
        return entries + list(self._overlays() if entries and self.metric.name != "messages" else ())

    def _series(self, curves: Curves, decoder: Decoder) -> Series:
        curve = curves[decoder]
        values, low, high = self.metric.of_curve(curve, curves.scenario.stations)
        band = (low, high) if "intervals" in self.overlays else None
        return Series(curve.load, values, decoder, decoder, MARKS[decoder], band=band)

    def _overlays(self) -> Iterator[Entry]:
        theory = self.theory
        if theory and "heuristic" in self.overlays:
            label = theory.recursion.name if theory.recursion else OVERLAYS["heuristic"]
            yield self._formula("heuristic", label, "h", *theory.fine_curve, gap=theory.gap("heuristic_threshold"))
        if theory and "ceiling" in self.overlays:
            loads = np.array(theory.scenario.true_loads if theory.coverage is not None else ())
            shares = np.full_like(loads, theory.coverage or 0)
            yield self._formula("ceiling", OVERLAYS["ceiling"], "c", loads, shares, gap=theory.gap("coverage"))
        if self.benchmark and "benchmark" in self.overlays:
            series = self._series(self.benchmark, Decoder.TEMPORAL)
            series = replace(series, role="station", label=OVERLAYS["benchmark"], mark="b", stroke="dotted")
            yield Entry(series, "benchmark", 1, self.benchmark[Decoder.TEMPORAL])

    def _formula(self, switch: str, label: str, mark: str, loads: Floats, shares: Floats, *, gap: str | None) -> Entry:
        stations = self.sweeps[0].scenario.stations
        values = self.metric.of_share(loads, shares, stations)
        return Entry(
            Series(loads, values, "dim", label, mark, "dotted"), switch, stations, shares=shares, gap=gap or ""
        )

    @cached_property
    def chart(self) -> Chart:
        every = [entry.series for entry in self.entries]
        # The ceiling rises without end, so it does not stretch the axis.
        scaled = [entry.series for entry in self.entries if entry.switch != "ceiling"]
        if self.metric.name == "loss":
            bounds = [_upper_bounds(entry.series, entry.curve) for entry in self.entries if entry.curve]
            every, scaled = every + bounds, [entry.series for entry in self.entries if entry.curve] + bounds
        values = np.concatenate([np.zeros(0), *(series.y for series in scaled)])
        values = values[np.isfinite(values) & (values > 0)]
        if self.metric.name == "loss":
            y = Axis(
                "loss 1 − P", max(10 ** np.floor(np.log10(values.min(initial=0.1))), LOWEST_LOSS), 1, log=True, most=1
            )
        else:
            top = 1.0 if self.metric.name == "collected" or not len(values) else float(values.max())
            y = Axis(self.metric.title.partition(":")[0], 0, top, most=1 if self.metric.name == "collected" else np.inf)
        loads = [load for curves in self.sweeps for load in curves.scenario.true_loads]
        x = Axis("load G", min(loads) if max(loads) > min(loads) > max(loads) / 3 else 0, max(loads))
        return Chart(self.title or self.metric.title, x, y, every)

    def notes(self) -> str:
        """What a reader could otherwise miss."""
        curves = [entry.curve for entry in self.entries if entry.curve]
        if self.metric.name == "loss" and any((curve.loss == 0).any() for curve in curves):
            return f"{UPPER_BOUND} no loss seen: upper bound"
        if any(curve.peak_is_at_an_end or curve.max_load_is_at_the_end for curve in curves):
            return "* may lie beyond these loads"
        return ""

    def draw(self, canvas: Canvas, *, cursor: float | None, y: Axis | None = None, corner: Words = "") -> None:
        entries, chart = self.entries, self.chart
        room = max(canvas.height * 2 // 5 - 1, 4)
        if len(entries) > room:
            entries = [entry for entry in entries if not entry.extra][: room + 4]
            unlisted = {entry.series for entry in self.entries} - {entry.series for entry in entries}
            chart = replace(chart, series=[series for series in chart.series if series not in unlisted])
        picture, legend = canvas.split_rows(-1 - max(len(entries), len(self.decoders), 1))
        draw_chart(picture, replace(chart, y=y or chart.y, cursor=cursor), corner=corner, note=self.notes())
        if entries:
            self.draw_legend(legend.padded(), entries, cursor)

    def draw_legend(self, canvas: Canvas, entries: list[Entry], cursor: float | None) -> None:
        epsilon = self.sweeps[0].scenario.epsilon
        readouts = [self._readout(entry, cursor or 0) for entry in entries]
        summaries = [_summary(entry, epsilon, self._peak_factor(entry)) for entry in entries]
        peak = "peak m·T" if self.metric.name == "total" else "peak T"
        other = "T" if self.metric.name == "collected" else "collected"
        at_cursor = [
            Column(f"{self.metric.symbol} at G = {load_text(cursor or 0)}", [row[0] for row in readouts], at_least=15),
            Column(other, [row[1] for row in readouts], spare=3, at_least=6),
        ]
        columns = [
            Column("", [entry.series.sample() for entry in entries]),
            *(at_cursor if cursor is not None else ()),
            Column(peak, [row[0] for row in summaries], at_least=6),
            Column("at G", [row[1] for row in summaries], spare=2),
            Column(f"G•(ε={epsilon:g})", [row[2] for row in summaries], spare=1),
        ]
        draw_table(canvas, columns, targets=entries)
        for y, entry in enumerate(entries, 1):
            if entry.gap:
                canvas.write_line(y, [*entry.series.sample(), (f": not drawn, as its formula {entry.gap}", "dim")])

    def _peak_factor(self, entry: Entry) -> int:
        return entry.stations if self.metric.name == "total" else 1

    def _readout(self, entry: Entry, cursor: float) -> tuple[Words, Words]:
        series, curve, name = entry.series, entry.curve, self.metric.name
        if not len(series.x) or not series.x[0] - 1e-9 <= cursor <= series.x[-1] + 1e-9:
            return "", ""
        index = int(np.argmin(np.abs(series.x - cursor)))
        value, load = float(series.y[index]), float(series.x[index])
        share = float(entry.shares[index] if entry.shares is not None else curve.collected[index] if curve else 0)
        half = float(curve.half_width[index]) if curve else 1e-3
        other = rounded(load * share, load * half) if name == "collected" else percent(share, half)
        # A sweep with other loads is read at its nearest one, which is then named.
        elsewhere = [(f" at {load_text(load)}", "dim")] if abs(load - cursor) > 1e-9 else []
        if name == "messages" or curve is None:
            return [
                "" if np.isnan(value) else f"{value:.3g}" if name in ("loss", "messages") else f"{value:.3f}"
            ], other
        if name == "loss" and value == 0:
            return [f"< {small(curve.loss_high[index], curve.loss_high[index] / 10)}", *elsewhere], other
        if name == "loss":
            return [small(value, half), (f" ± {small(half, half)}", "dim"), *elsewhere], other
        scale = 1 if name == "collected" else load * self._peak_factor(entry)
        return [*with_error(value, half * scale), *elsewhere], other


def _upper_bounds(series: Series, curve: Curve) -> Series:
    unseen = curve.loss == 0
    return Series(curve.load[unseen], curve.loss_high[unseen], series.role, mark=UPPER_BOUND, stroke="marks")


def _summary(entry: Entry, epsilon: float, factor: int) -> tuple[str, str, str]:
    """The peak, its load and the maximal load."""
    if curve := entry.curve:
        return peak_text(curve, factor), load_text(curve.peak_load), max_load_text(curve)
    if entry.switch == "ceiling" or entry.shares is None or entry.gap:
        return "", "", ""
    loads, throughput = entry.series.x, entry.series.x * entry.shares
    best, most = int(np.argmax(throughput)), loads[entry.shares >= 1 - epsilon].max(initial=0)
    return f"{factor * throughput[best]:.3f}", f"{loads[best]:.2f}", f"{most:.2f}"
