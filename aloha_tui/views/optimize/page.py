"""Optimize: the best Λ as bars, the objective's progress, and the comparison."""

import math
from dataclasses import dataclass, replace

import numpy as np

from aloha_tui.display.cells import Canvas, Column, Printout, Span, Words, draw_table, plain_text
from aloha_tui.display.cells.labels import summary
from aloha_tui.display.cells.numbers import decimals_for, percent, rounded, with_error
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.bars import draw_bar, progress_bar
from aloha_tui.display.charts.capacity import shortfall
from aloha_tui.display.charts.chart import BEYOND, MARKS, Chart, Series, draw_chart
from aloha_tui.display.pages.page import Page
from aloha_tui.files.command_line import Reopen, command_line, repeated, stated_options
from aloha_tui.files.reports import Report, search_report
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.parameters import DEGREES
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.intervals import Estimate
from aloha_tui.simulation.sweeps.curve import CUT_OFF
from aloha_tui.studies.search.goal import GOAL, Finding, Search
from aloha_tui.studies.search.optimize import plan_search
from aloha_tui.text import counted
from aloha_tui.views.optimize.question import question
from aloha_tui.views.optimize.state import OptimizeState


@dataclass(frozen=True)
class SearchPage(Page):
    search: Search
    decoder: Decoder

    @property
    def name(self) -> str:
        return self.search.goal.name_for(self.search.scenario)

    @property
    def title(self) -> str:
        return self.search.scenario.title or f"Best Λ: {self.decoder}"

    @property
    def caption(self) -> Words:
        return summary(self.search.scenario, varied=[DEGREES])

    @property
    def caveat(self) -> str:
        decoders = counted(len(self.search.decoders), "decoder")
        return "" if self.search.done else f"unfinished: {self.search.finished} of {decoders} measured"

    @property
    def cut_off(self) -> bool:
        return self.search.cut_off

    def status(self, working: bool) -> Words:
        if self.search.done:
            return "done"
        return progress_bar(self.search.share_done, "searching") if working else "stopped"

    def charts(self) -> list[Chart]:
        finding = self.search.finding(self.decoder)
        if finding is None:
            return [self.chart()]
        degrees, weights = np.array(finding.degrees.terms).T
        value = plain_text(self._row(finding, typed=False)[1])
        label = f"{finding.degrees.pretty()}: {self.name} is {value}" + (f" (* {BEYOND})" if finding.cut_off else "")
        bars = Series(degrees, weights, self.decoder, label, stroke="bars")
        x = Axis("replicas", 0.4, self._largest(finding) + 0.6, whole=True)
        return [Chart(f"Best Λ: {self.decoder}", x, Axis("share of users", 0, weights.max()), [bars]), self.chart()]

    def _largest(self, finding: Finding) -> int:
        return max(min(self.search.goal.max_degree, self.search.scenario.slots), finding.degrees.largest)

    def report(self) -> Report:
        return search_report(self.search)

    def print_on(self, out: Printout) -> None:
        out.heading(self.search.scenario.title, str(self.caption))
        out.block(1)
        out.table(self.columns(typed=True))
        out.block(1)
        for finding in self.search.findings:
            if flatness := self.flatness(finding, typed=True):
                out.paragraph([(f"{MARKS[finding.decoder]} ", finding.decoder), f"{finding.decoder}: {flatness}"])
        out.paragraph(self.remark(), "dim")

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        if not (finding := self.search.finding(self.decoder)):
            canvas.box(f"Best Λ: {self.decoder}", foot=corner).note("Trying the first candidates…")
            return
        flatness = self.flatness(finding)
        words: Words = [f"{flatness} " if flatness else "", (self.remark(), "dim")]
        if canvas.padded().rows_for(words) > max(canvas.height // 5, 2) and flatness and not self.search.cut_off:
            words = flatness
        above, text = canvas.split_off(words, 2)
        pictures, table = above.split_rows(-len(self.search.decoders) - 1)
        if pictures.height >= 24:
            bars, progress = pictures.split_rows(pictures.height // 2)
        else:
            bars, progress = pictures.split_columns(pictures.width // 2)
        self._draw_bars(bars, finding)
        chart = self.chart()
        title = chart.title if progress.measure(chart.title) <= progress.width - 6 else "So far"
        draw_chart(progress, replace(chart, title=title), note=corner)
        draw_table(table.padded(), self.columns(), targets=self.search.decoders)
        text.paragraph(words)

    def _draw_bars(self, canvas: Canvas, finding: Finding) -> None:
        mean = f"mean λ = {finding.degrees.mean:.2f}"
        area = canvas.box(f"Best Λ: {self.decoder}", foot="replicas", foot_left=mean).padded()
        largest = self._largest(finding)
        pitch = min(max(area.width // largest, 1), 11)
        top = max(weight for _, weight in finding.degrees.terms)
        for degree in range(1, largest + 1):
            x, weight = (degree - 1) * pitch, finding.degrees.weight(degree)
            bar = area.part(x, 1, max(pitch - 1, 1), area.height - 2)
            rows = draw_bar(bar, weight / top, self.decoder)
            if weight and pitch > 3:
                label = f"{weight:.0%}"
                area.write(x + max(bar.width - len(label), 0) // 2, bar.height - rows, label)
            if pitch > len(str(largest)) or degree % 4 == 0:
                area.write(x + (bar.width - 1) // 2, area.height - 1, str(degree), "dim")

    def chart(self) -> Chart:
        series, low, high, tried = [], 0.0, 1.0, 1
        if finding := self.search.finding(self.decoder):
            best, start, tried = np.array(finding.history), finding.starting_value, len(finding.history)
            numbers = np.arange(1.0, tried + 1)
            series = [
                Series(numbers, best, self.decoder, self.decoder, MARKS[self.decoder] if tried <= 10 else ""),
                Series(numbers, np.full(tried, start), "dim", "start", stroke="dotted"),
            ]
            low, high = 0.98 * min(start, best.min()), 1.02 * max(start, best.max()) or 1
        x = Axis("candidates", 0, -(-tried // 50) * 50 if tried > 10 else 10, whole=True)
        # A simulated value is estimated anew at each step, so it may also fall.
        title = (
            f"Best so far: {self.name}"
            if self.search.goal.objective == "threshold"
            else f"Estimated {self.name} of the best Λ"
        )
        return Chart(title, x, Axis(self.name, low, high), series)

    def columns(self, *, typed: bool = False) -> list[Column]:
        """The table of the winners. With `typed`, Λ is written as an option takes it."""
        rows = [self._row(self.search.finding(decoder), typed) for decoder in self.search.decoders]
        names: list[Words] = [
            [(f"{MARKS[d]} ", d), (d, "bright bold reverse" if d == self.decoder and not typed else "text")]
            for d in self.search.decoders
        ]
        degrees, values, starts, gains = zip(*rows, strict=True)
        heading = "threshold" if self.search.goal.objective == "threshold" else self.name
        return [
            Column("", names),
            Column("best Λ", degrees),
            Column(heading, values),
            Column("start" if typed else "·· start", starts, spare=2),
            *([Column("gain", gains, spare=1)] if any(gains) else []),
        ]

    def _row(self, finding: Finding | None, typed: bool) -> tuple[Words, Words, Words, Words]:
        if finding is None:
            return [("not begun", "dim")], "", "", ""
        degrees = str(finding.degrees) if typed else finding.degrees.pretty()
        if not (ends := _intervals_of(finding)):
            return degrees, [(f"{finding.value:.3f} so far", "dim")], f"{finding.starting_value:.3f}", ""
        value, start = ends
        if not value.value:
            return [("none found", "dim")], "0", f"{start.value:.2g}", ""
        if finding.cut_off or finding.start_cut_off:
            gain = ""
        else:
            gain = "none" if finding.degrees == self.search.scenario.degrees else gain_text(value, start)
        return (
            degrees,
            _measured(value, finding.cut_off, with_margin=True),
            _measured(start, finding.start_cut_off, with_margin=typed),
            gain,
        )

    def flatness(self, finding: Finding, *, typed: bool = False) -> str:
        """Say how a Λ with fewer replicas does against the winner, on the same runs."""
        simpler, value, ends = finding.simpler, finding.simpler_value, _intervals_of(finding)
        if simpler is None or value is None or not ends or finding.cut_off or not ends[0].low:
            return ""
        winner, name = ends[0], str(simpler) if typed else simpler.pretty()
        saving = f"{1 - simpler.mean / finding.degrees.mean:.0%} fewer replicas (λ = {simpler.mean:.2f})"
        if value >= winner.low:
            shown = rounded(value, winner.margin)
            verdict = "the same" if value <= winner.high else "no less"
            return f"The optimum is flat: {name} gives {shown} with {saving}, {verdict} within the noise."
        loss = percent(1 - value / winner.value, (winner.value - winner.low) / winner.value / 3)
        return f"The simpler {name} gives {loss} less, which is beyond the noise, with {saving}."

    def remark(self) -> str:
        search, scenario = self.search, self.search.scenario
        measured = [finding for finding in search.findings if finding.measured]
        start = f"The start, Λ = {scenario.degrees.pretty()}, is past the limits, and so no candidate."
        start = f"The start is Λ = {scenario.degrees.pretty()}." if search.goal.allows(scenario.degrees) else start
        if search.goal.objective == "threshold":
            if scenario.captures:
                return (
                    f"The largest load with a loss of at most ε = {scenario.epsilon:g}, by density evolution. {start}"
                )
            if scenario.is_single_station:
                return f"Density evolution's threshold, exact as τ grows. {start}"
            return f"This is the and-or heuristic's threshold, which is no proof. {start}"
        runs = counted(scenario.runs, "run")
        unconfirmed = ""
        if search.goal.objective == "max-load" and any(finding.value and not finding.value_low for finding in measured):
            unconfirmed = f"{runs.capitalize()} cannot confirm so small a loss, so G• may be as low as 0. Add runs."
        if search.cut_off:
            doubt = "Another Λ may then be the best." if any(finding.cut_off for finding in search.findings) else start
            return f"* {CUT_OFF} {unconfirmed or doubt}"
        if empty := [finding for finding in measured if not finding.value]:
            if search.goal.objective == "peak":
                return "Nothing is collected with any Λ that was tried, so none is best."
            advice = shortfall((finding.curve for finding in empty if finding.curve), scenario)
            return f"Where G• is 0, no Λ that was tried meets ε = {scenario.epsilon:g} at these loads. {advice}"
        if unconfirmed:
            return f"{unconfirmed} {start}"
        if not search.done:
            return f"A value so far is the search's own, and may flatter. One with ± is measured on {runs}. {start}"
        return f"Each winner is measured on {runs} that the search did not see. {start}"


def _intervals_of(finding: Finding) -> tuple[Estimate, Estimate] | None:
    """The winner's value and the start's, once they are measured."""
    if finding.value_low is None or finding.value_high is None:
        return None
    start = Estimate(finding.starting_value, finding.starting_low or 0, finding.starting_high or 0)
    return Estimate(finding.value, finding.value_low, finding.value_high), start


def _measured(estimate: Estimate, cut_off: bool, *, with_margin: bool) -> Words:
    words: list[str | Span]
    if estimate.value > 0 == estimate.low:  # ± would reach as far above the value as below it
        words = [f"{estimate.value:.2g}", (f" (0 to {estimate.high:.2g})", "dim")]
    elif estimate.margin:
        words = with_error(estimate.value, estimate.margin)
    else:
        words = [f"{estimate.value:.4f}" if estimate.value else "0"]
    return [words[0], "*" if cut_off else "", *(words[1:] if with_margin else ())]


def gain_text(value: Estimate, start: Estimate) -> str:
    """A value over the start's, in per cent, as far as both intervals tell it."""
    if value.low <= start.high and start.low <= value.high:
        return "unclear" if value.margin or start.margin else "none"
    if not start.value:
        return "from 0"
    if start.margin > start.value / 4:  # too rough to divide by
        return f"≥ +{two_digits_down(100 * (value.low / start.high - 1)):,g}%" if value.low > start.high else "lower"
    ratio = value.value / start.value
    doubt = 100 * math.hypot(value.margin, ratio * start.margin) / start.value
    if doubt < 1:
        return f"{100 * (ratio - 1):+.{min(decimals_for(doubt), 1)}f}%"
    digits = -math.floor(math.log10(doubt))
    return f"{round(100 * (ratio - 1), digits):+,.0f}% ± {round(doubt, digits):,.0f}"


def two_digits_down(number: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(number)) - 1)
    return math.floor(number / unit) * unit


def page_of(scene: Scene, results: Search) -> SearchPage:
    decoder = scene[OptimizeState].decoder
    return SearchPage(results, decoder if decoder in results.decoders else results.decoders[0])


def command_of(scene: Scene, reopen: Reopen) -> str:
    asked = question(scene)
    searched = plan_search(asked.scenario, asked.goal, asked.decoders).decoders
    focus = repeated("--focus", {scene[OptimizeState].decoder}.intersection(searched[1:]))
    return command_line(["optimize", *stated_options(scene[OptimizeState], GOAL), *focus], scene, asked.scenario)
