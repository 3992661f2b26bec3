"""The lines of a chart of curves, each with its entry in the legend: simulated ones, guides and overlays."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from aloha_tui.display.cells.labels import telling_apart, twins_name
from aloha_tui.display.charts.chart import MARKS, Series
from aloha_tui.display.charts.legend import Entry, overlay_entry
from aloha_tui.model.along import along_for, scale_of
from aloha_tui.model.decoders import DECODERS, STRONGEST_FIRST, Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.scenarios import NOT_OF_THE_MODEL
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curve import Curve
from aloha_tui.simulation.sweeps.curves import Curves, twins_among
from aloha_tui.studies.metrics import LOSS, THROUGHPUT, Metric
from aloha_tui.studies.overlay import Overlay
from aloha_tui.theory.summary import theory_of

GUIDE_LABELS = {
    "heuristic": "and-or heuristic",
    "ceiling": "coverage ceiling",
    "benchmark": "one station",
    "intervals": "95% intervals",
    "floor": "error floor",
    "pure": "unslotted Aloha",
}
OVERLAY_MARKS = "×+&$%"


@dataclass(frozen=True)
class CurveLines:
    sweeps: tuple[Curves, ...]
    """The present sweep, then the kept ones."""
    metric: Metric = THROUGHPUT
    decoders: tuple[Decoder, ...] = DECODERS
    guides: tuple[str, ...] = ()
    benchmark: Curves | None = None
    overlays: tuple[Overlay, ...] = ()
    asked_along: str | None = field(default=None, kw_only=True)
    matched: tuple[Curves | None, ...] = field(default=(), kw_only=True)
    """For each kept sweep, the same at the present one's users, where it lacks those."""

    @cached_property
    def along(self) -> str:
        return along_for(self.asked_along, [curves.scenario for curves in self.sweeps])

    @cached_property
    def scale(self) -> float:
        """What a load of 1 in the present sweep is on the x axis."""
        return scale_of(self.scenario, self.along)

    @property
    def scenario(self) -> Scenario:
        return self.sweeps[0].scenario

    @cached_property
    def entries(self) -> list[Entry]:
        labels = telling_apart([curves.scenario for curves in self.sweeps])
        entries = self._simulated(labels)
        if not entries:
            return []
        points = [
            overlay_entry(overlay, mark, self.metric, entries)
            for overlay, mark in zip(self.overlays, OVERLAY_MARKS, strict=False)
        ]
        floors = self._floors(labels, entries) if "floor" in self.guides else ()
        guides = [*floors, *self._guides(entries, labels[0] or "now")]
        return [*entries, *guides, *points]

    def _simulated(self, labels: Sequence[str]) -> list[Entry]:
        """An entry for each simulated curve. Curves that are the same have one, which is named for all of them."""
        shown = [decoder for decoder in STRONGEST_FIRST if decoder in self.decoders]
        entries: list[Entry] = []
        for number, (curves, label) in enumerate(zip(self.sweeps, labels, strict=True)):
            matched = self.matched[number - 1] if 0 < number <= len(self.matched) else None
            label = label or ("kept" if number else "now")
            for first, *twins in twins_among(list(filter(curves.__contains__, shown)), [curves]):
                names = [twins_name([first, *twins])] if len(shown) > 1 or len(self.sweeps) == 1 else []
                names += [label] if len(self.sweeps) > 1 else []
                series = replace(self._series(curves, first), label=", ".join(names))
                if number and len(shown) > 1:
                    series = replace(series, mark=str(number), stroke="dotted")
                elif number:
                    series = replace(series, mark=str(number), role=f"kept{(number - 1) % 3 + 1}")
                extra = number > 0 and first != shown[0]
                entry = Entry(
                    series, first, curves.scenario.stations, self._curve(curves, first), extra=extra, twins=tuple(twins)
                )
                entry = replace(
                    entry,
                    scale=scale_of(curves.scenario, self.along),
                    matched=self._curve(matched, first) if matched and first in matched else None,
                )
                alike = [other for other in entries if (other.switch, other.twins) == (first, entry.twins)]
                if not _join_twin(entries, alike, entry, label):
                    entries.append(entry)
        return entries

    def _floors(self, labels: Sequence[str], entries: Sequence[Entry]) -> Iterator[Entry]:
        """The error floor of each sweep that has one, in the colour of that sweep's first curve."""
        theories = [theory_of(curves.scenario) for curves in self.sweeps]
        gap = theories[0].gap("floor") if all(theory.floor is None for theory in theories) else None
        if not gap and not any(theory.floor is not None and np.isfinite(theory.floor).any() for theory in theories):
            gap = "needs lower loads"
        if not gap and self.metric is not LOSS:
            gap = "is for the chart of the loss"
        if gap:
            yield self._formula("floor", GUIDE_LABELS["floor"], "f", np.zeros(0), np.zeros(0), gap=gap)
            return
        for curves, theory, label in zip(self.sweeps, theories, labels, strict=True):
            lines = [self._curve(curves, decoder) for decoder in self.decoders if decoder in curves]
            series_of_sweep = next((entry.series for entry in entries if entry.curve in lines), None)
            if series_of_sweep and theory.floor is not None and (known := np.isfinite(theory.floor)).any():
                name = "floor (approx.)" + (f", {label}" if label else "")
                series = Series(theory.load[known], theory.floor[known], series_of_sweep.role, name, "f", "dotted")
                yield Entry(series, "floor", 1, shares=1 - series.y, scale=scale_of(curves.scenario, self.along))

    def _curve(self, curves: Curves, decoder: Decoder) -> Curve:
        """A decoder's curve in a sweep. Against the devices, it has the loss of devices that send independently."""
        return curves[decoder].of_devices if self.along == "devices" else curves[decoder]

    def _series(self, curves: Curves, decoder: Decoder) -> Series:
        curve = self._curve(curves, decoder)
        values, low, high = self.metric.of_curve(curve, curves.scenario.stations)
        band = (low, high) if "intervals" in self.guides else None
        return Series(curve.load, values, decoder, decoder, MARKS[decoder], band=band)

    def _whose(self, name: str, inputs: Callable[[Scenario], object]) -> str:
        """The end of a guide's label: the present sweep's name, unless the guide holds for the kept ones too."""
        return "" if len({inputs(curves.scenario) for curves in self.sweeps}) == 1 else f", {name}"

    def _guides(self, entries: list[Entry], name: str) -> Iterator[Entry]:
        """Yield the legend's entries for the present sweep's guides.

        A benchmark that equals an entry joins that one's name.
        """
        theory = theory_of(self.scenario)
        metric = self.metric
        drawn = {
            "heuristic": metric.formula,
            "ceiling": metric.formula,
            "benchmark": not metric.needs_messages,
            "intervals": metric.has_intervals,
            "pure": metric.formula,
        }
        guides = [guide for guide in drawn if guide in self.guides]
        for guide in (guide for guide in guides if not drawn[guide]):
            series = Series(np.zeros(0), np.zeros(0), "dim", GUIDE_LABELS[guide], stroke="dotted")
            yield Entry(series, guide, 1, remark=f"not drawn for {metric.name}")
        guides = [guide for guide in guides if drawn[guide]]
        if "heuristic" in guides:
            label = theory.recursion_name + self._whose(name, _model_of)
            yield self._formula("heuristic", label, "h", *theory.fine_curve, gap=theory.gap("heuristic_threshold"))
        if "ceiling" in guides:
            loads = np.array(theory.scenario.true_loads if theory.coverage is not None else ())
            shares = np.full_like(loads, theory.coverage or 0)
            label = GUIDE_LABELS["ceiling"] + self._whose(name, lambda scenario: theory_of(scenario).coverage)
            yield self._formula("ceiling", label, "c", loads, shares, gap=theory.gap("coverage"))
        if "pure" in guides:
            yield self._unslotted()
        if self.benchmark and "benchmark" in guides:
            series = self._series(self.benchmark, Decoder.TEMPORAL)
            series = replace(series, role="station", label=GUIDE_LABELS["benchmark"], mark="b", stroke="dotted")
            entry = Entry(
                series,
                "benchmark",
                1,
                self._curve(self.benchmark, Decoder.TEMPORAL),
                scale=scale_of(self.benchmark.scenario, self.along),
            )
            if not _join_twin(entries, entries, entry, series.label):
                label = series.label + self._whose(name, Scenario.single_station)
                yield replace(entry, series=replace(series, label=label))

    def _unslotted(self) -> Entry:
        """The guide for unslotted Aloha at one station: a packet is lost to any that starts within one length of it."""
        ends = self.scenario.true_loads[0], self.scenario.true_loads[-1]
        loads = np.union1d(np.linspace(*ends, 200), [0.5] if ends[0] < 0.5 < ends[1] else [])
        shares, alone = np.exp(-2 * loads), self.scenario.stations == 1
        label = GUIDE_LABELS["pure"] + ("" if alone else ", one station")
        series = Series(loads, self.metric.of_share(loads, shares, 1), "lit", label, "u", "dotted")
        return Entry(
            series,
            "pure",
            1,
            shares=shares,
            scale=self.scale if alone else scale_of(self.scenario.single_station(), self.along),
        )

    def _formula(self, switch: str, label: str, mark: str, loads: Floats, shares: Floats, *, gap: str | None) -> Entry:
        stations = self.scenario.stations
        values = self.metric.of_share(loads, shares, stations)
        return Entry(
            Series(loads, values, "dim", label, mark, "dotted"),
            switch,
            stations,
            shares=shares,
            gap=gap or "",
            scale=self.scale,
        )


def _model_of(scenario: Scenario) -> Scenario:
    return scenario.replace(**{key: getattr(Scenario, key) for key in NOT_OF_THE_MODEL})


def _join_twin(entries: list[Entry], candidates: Sequence[Entry], new: Entry, name: str) -> bool:
    """Add a name to the entry among the candidates that has the new one's line. Return whether there is one."""
    for other in candidates:
        same_values = np.array_equal(other.series.y, new.series.y, equal_nan=True) and other.scale == new.scale
        if same_values and other.curve and new.curve and other.curve.is_twin_of(new.curve):
            at = next(index for index, entry in enumerate(entries) if entry is other)
            names = dict.fromkeys((other.series.label, name))
            entries[at] = replace(other, series=replace(other.series, label=" = ".join(names)))
            return True
    return False
