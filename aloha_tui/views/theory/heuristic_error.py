"""Theory's picture of why the heuristic misses."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

from aloha_tui.display.cells import Canvas, Column, draw_table
from aloha_tui.display.cells.numbers import decimals_for, peak_text
from aloha_tui.display.charts.axes import Axis, steady
from aloha_tui.display.charts.chart import Chart, Series, draw_chart
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.sweeps.curve import CUT_OFF, Curve
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.sweeps.stopping import open_points
from aloha_tui.studies.heuristic_stages import Stage, stages
from aloha_tui.theory.summary import Theory

_ROLES = ("spatio-temporal", "kept1", "kept2")


@dataclass(frozen=True)
class HeuristicErrorPicture:
    theory: Theory
    sweeps: tuple[Curves, ...]

    @property
    def title(self) -> str:
        """The picture's title. At one station the formula is no heuristic, but the exact limit of long frames."""
        return "What a finite frame changes" if self.theory.scenario.is_single_station else "Why the heuristic misses"

    @property
    def _stages(self) -> list[tuple[Stage, Curve]]:
        """The stages with their curves, up to the first that has no runs yet."""
        if not self.sweeps or self.sweeps[-1].scenario.replace(runs=1) != self.theory.scenario.replace(runs=1):
            return []
        pairs = takewhile(lambda pair: pair[1], zip(stages(self.sweeps[-1].scenario), self.sweeps, strict=True))
        return [(stage, curves[Decoder.SPATIO_TEMPORAL]) for stage, curves in pairs]

    @property
    def chart(self) -> Chart:
        loads, collected = self.theory.fine_curve
        series = [Series(loads, loads * collected, "dim", self.theory.recursion_name, "h", "dotted")]
        for number, (stage, curve) in enumerate(self._stages, 1):
            role = _ROLES[len(self.sweeps) - number]
            series.append(Series(curve.load, curve.throughput, role, f"with {stage.added}", str(number)))
        top = max(float(line.y.max(initial=0)) for line in series) or 1
        y = steady(None, Axis("Throughput T", 0, top))
        return Chart(f"{self.title}: spatio-temporal throughput T", Axis("load G", 0, loads[-1]), y, series)

    @property
    def figure(self) -> Chart:
        """The chart for paper, where no table marks the peaks that the loads cut off."""
        peaks = [(curve.peak_load, curve.peak_throughput) for _, curve in self._stages if curve.peak_is_at_an_end]
        return self.chart.with_cut_off(peaks)

    def draw(self, canvas: Canvas) -> None:
        if not self.theory.recursion:
            canvas.box(self.title).note(f"Not drawn: the formula {self.theory.gap('heuristic_threshold')}.")
            return
        chart, known = self.chart, self._stages
        peaks = [self.theory.recursion.peak, *(curve.peak_throughput for _, curve in known)]
        changes = [after - before for before, after in pairwise(peaks)]
        # A change from or to a peak that the loads cut off says nothing.
        cut = [False, *(curve.peak_is_at_an_end for _, curve in known)]
        frames = [
            (f"{stage.scenario.boundary}, " if stage.scenario.stations > 1 else "") + f"τ = {stage.scenario.slots}"
            for stage, _ in known
        ]
        digits = min([3, *(decimals_for(curve.peak_margin) for _, curve in known)])
        shown = [
            "" if any(ends) else f"{change:+z.{digits}f}" for change, ends in zip(changes, pairwise(cut), strict=True)
        ]
        columns = [
            Column("", [line.sample() for line in chart.series]),
            Column("simulated on", ["", *frames], spare=1),
            Column("peak T", [f"{peaks[0]:.{digits}f}", *(peak_text(curve, most=digits) for _, curve in known)]),
            Column("change", ["", *shown]),
        ]
        above, text = canvas.split_off(conclusion := self._conclusion(changes), 2)
        picture, table = above.split_rows(-max(len(self.sweeps), 1) - 2)
        draw_chart(picture, replace(chart, series=chart.series[::-1]))
        draw_table(table.padded(), columns)
        text.paragraph(conclusion)

    def _conclusion(self, changes: list[float]) -> str:
        known = self._stages
        if not known or any(open_points(curves).any() for curves in self.sweeps):
            return "Simulating…"
        if any(curve.peak_is_at_an_end for _, curve in known):
            return f"* {CUT_OFF}"
        assumed = "no short cycles or neighbourhoods, no edge, and " if self.theory.scenario.stations > 1 else ""
        change, (stage, _) = max(zip(changes, known, strict=True), key=lambda pair: abs(pair[0]))
        start = f"The formula assumes {assumed}endless frames."
        if abs(change) <= math.hypot(*(curve.peak_margin for _, curve in known)):
            return f"{start} Here no change stands out from the noise."
        return f"{start} The peak {'falls' if change < 0 else 'rises'} most with {stage.added}."
