"""The Theory view's pictures: the staircase, the degree distributions, and the figures with their standing."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.numbers import load_text, percent, rounded
from aloha_tui.display.cells.words import Words
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.bars import draw_bar
from aloha_tui.display.charts.chart import Chart, Series, draw_chart
from aloha_tui.display.pages.curves import CurvesPage
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.phrases import counted
from aloha_tui.simulation.census import Census
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.intervals import Floats
from aloha_tui.theory import distributions
from aloha_tui.theory.recursion import Recursion
from aloha_tui.theory.summary import Theory

PAGES = ("staircase", "degrees", "figures")
ENOUGH_RUNS = 2000
"""For the simulated peak that stands beside the formulas."""
_STANDING = {"exact": "collected", "proved": "collected", "heuristic": "exchange", "simulated": "accent"}


class Figure(NamedTuple):
    name: str
    value: str
    standing: str
    meaning: str


@dataclass(frozen=True)
class TheoryPage:
    theory: Theory
    load: float
    curves: Curves | None = None
    census: Census | None = None
    nominal: bool = True

    def draw(self, canvas: Canvas, page: str) -> None:
        rows = self.figure_rows(canvas.width)
        if page == "figures" and canvas.height - rows >= 14:
            figures, picture = canvas.split_rows(rows)
            self.draw_figures(figures)
            nearest = min(self.theory.scenario.true_loads, key=lambda load: abs(load - self.load))
            self.against_simulation().draw(picture, cursor=nearest)
        elif page == "figures":
            self.draw_figures(canvas)
        elif page == "degrees":
            self.draw_degrees(canvas)
        elif canvas.height - rows >= 17:
            picture, figures = canvas.split_rows(-rows)
            self.draw_staircase(picture)
            self.draw_figures(figures)
        else:
            self.draw_staircase(canvas)

    def against_simulation(self) -> CurvesPage:
        """The heuristic's curve over the simulated one."""
        sweeps = (self.curves or Curves.blank(self.theory.scenario, (Decoder.SPATIO_TEMPORAL,)),)
        overlays = frozenset({"heuristic"})
        return CurvesPage(sweeps, decoders=(Decoder.SPATIO_TEMPORAL,), overlays=overlays, theory=self.theory)

    @cached_property
    def _steps(self) -> list[tuple[float, float]]:
        recursion = self.theory.recursion
        return recursion.staircase(self.load, iterations=self.theory.scenario.checks) if recursion else []

    def staircase_chart(self, recursion: Recursion) -> Chart:
        grid = np.linspace(0, 1, 200)
        fine = np.concatenate(([0], np.geomspace(1e-4, 1, 200)))
        corners, before = [], 1.0
        for p, q in self._steps:
            corners += [(before, q), (p, q)]
            before = p
        xs, ys = np.array([(1.0, 1.0), *corners]).T
        series = [
            Series(xs, ys, "station", "iterations"),
            Series(grid, recursion.user_side(grid), "later", "users: q = γ(p)", "u"),
            Series(recursion.check_side(fine, self.load), fine, "exchange", "checks: p from q", "c"),
        ]
        title = f"{recursion.name.capitalize()} at load G = {self.load:.3f}"
        return Chart(
            title, Axis("p: a check does not free its user", 0, 1), Axis("q: a user still blocks", 0, 1), series
        )

    def draw_staircase(self, canvas: Canvas) -> None:
        recursion = self.theory.recursion
        if recursion is None:
            canvas.box("And-or recursion").note(f"Not drawn: the formula {self.theory.gap('heuristic_threshold')}.")
            return
        picture, text = canvas.split_rows(-3)
        chart = self.staircase_chart(recursion)
        draw_chart(picture, chart, corner=f"threshold {recursion.threshold:.3f}", note=f"↑ {chart.y.label}")
        text = text.padded()
        text.write_line(0, [piece for series in chart.series for piece in (*series.sample(), "   ")])
        text.paragraph(self._verdict(recursion), y=1)

    def _verdict(self, recursion: Recursion) -> Words:
        iterations, steps = self.theory.scenario.checks, self._steps
        share = float(recursion.collected([self.load], iterations=iterations)[0])
        state = ("open", "collected bold") if self.load < recursion.threshold else ("closed", "exchange bold")
        simulated = ""
        if self.curves and (curve := self.curves[Decoder.SPATIO_TEMPORAL]).load[0] <= self.load <= curve.load[-1]:
            seen, half = (float(np.interp(self.load, curve.load, y)) for y in (curve.collected, curve.half_width))
            simulated = f"; the simulation collects {percent(seen, half)}"
        return [
            "The tunnel between the curves is ",
            state,
            f": from p = 1, the steps reach p = {steps[-1][0]:.3f} in {counted(len(steps), 'iteration')}. "
            f"That predicts P = {share:.1%}{simulated}.",
        ]

    def figures(self) -> Iterator[Figure]:
        theory, scenario = self.theory, self.theory.scenario
        alone = scenario.is_single_station
        rows = (
            ("coverage", "coverage", "exact", f"users heard, at this m on a {scenario.boundary}"),
            ("coverage_limit", "its limit", "exact", "1 − e^−δ, as m grows"),
            ("single_station_threshold", "threshold H*", "exact", "one station loses nobody below it, as τ grows"),
            ("heuristic_threshold", "and-or threshold", "heuristic", "where the tunnel closes; it ignores geometry"),
            (
                "heuristic_peak",
                "peak T in the limit" if alone else "and-or peak T",
                "exact" if alone else "heuristic",
                "the recursion's best G·P",
            ),
            ("threshold_bound", "threshold G* ≥", "proved", "Theorem 1: H* / 8eδ, in a large system"),
            ("peak_bound", "peak T* ≥", "proved", "that bound times the coverage limit"),
            ("linear_gain", "constant c", "proved", f"m stations carry c·m or more, at ε = {scenario.epsilon:g}"),
        )
        for key, name, standing, meaning in rows:
            gap = theory.gap("heuristic_threshold" if key == "heuristic_peak" else key)
            if alone and (key == "heuristic_threshold" or "single station" in (gap or "")):
                continue
            yield (
                Figure(name, "-", "", f"the formula {gap}")
                if gap
                else Figure(name, f"{getattr(theory, key):.4g}", standing, meaning)
            )
        if self.curves:
            curve = self.curves[Decoder.SPATIO_TEMPORAL]
            where = f"spatio-temporal at G = {load_text(curve.peak_load)}, {counted(self.curves.runs, 'run')}"
            yield Figure("peak T", rounded(curve.peak_throughput, curve.peak_half_width), "simulated", where)

    def distance(self) -> str:
        """How far apart the proved, the heuristic and the simulated peak are."""
        peak = self.curves[Decoder.SPATIO_TEMPORAL].peak_throughput if self.curves else 0
        sentences = []
        if peak and (guess := self.theory.heuristic_peak) is not None:
            name = "The limit's" if self.theory.scenario.is_single_station else "The heuristic is no proof: its"
            side = "above" if guess > peak else "below"
            sentences.append(f"{name} peak is {abs(guess / peak - 1):.0%} {side} the simulated one.")
        if peak and (bound := self.theory.peak_bound) is not None:
            loose = (
                f"is safe but loose: the simulation is {peak / bound:.0f} times higher"
                if bound
                else "says nothing, as H* = 0"
            )
            sentences.append(f"The proved bound {loose}.")
        return " ".join(sentences)

    def figure_rows(self, width: int) -> int:
        """The height that `draw_figures` needs, with the simulated row."""
        return (len(list(self.figures())) + (not self.curves)) * (1 if width >= 88 else 2) + 4

    def draw_figures(self, canvas: Canvas) -> None:
        figures = list(self.figures())
        area = canvas.box("What is proved, what is heuristic, what is simulated").padded()
        names = max(area.measure(figure.name) for figure in figures) + 2
        wide = area.width >= 84
        own_line = not wide and area.height >= 2 * len(figures) + 1
        y = 0
        for figure in figures:
            area.write(0, y, figure.name)
            area.write(names, y, figure.value, "bright bold")
            area.write(names + 10, y, figure.standing, _STANDING.get(figure.standing, "dim"))
            y += own_line
            area.part(2 if own_line else names + 21, y).write_line(0, figure.meaning, "dim")
            y += 1
        area.paragraph(self.distance(), y=y + (area.height - y > 2))

    def draw_degrees(self, canvas: Canvas) -> None:
        scenario, census = self.theory.scenario, self.census
        pictures, text = canvas.split_rows(-3)
        gap = self.theory.gap("coverage")
        formulas = (
            ("stations_per_user", "Stations per user", "Binomial(m, πr²)", distributions.stations_per_user),
            (
                "edges_per_user",
                "A user's edges",
                "Λ" if scenario.is_single_station else "Γ",
                distributions.edges_per_user,
            ),
            (
                "users_per_check",
                "Users per check",
                "Poisson",
                lambda s, n: distributions.users_per_check(s, n, load=self.load),
            ),
        )
        stacked = pictures.height >= 27
        for index, (kind, title, name, formula) in enumerate(formulas):
            first, stop = ((index + end) * (pictures.height if stacked else pictures.width) // 3 for end in (0, 1))
            box = pictures.part(0, first, height=stop - first) if stacked else pictures.part(first, 0, stop - first)
            area = box.box(title, foot="" if gap else [("●", "station"), f" {name}"])
            shares = (census.nominal if self.nominal else census.everyone)[kind] if census else None
            if census is None or shares is None or not len(shares):
                area.note("Counting…" if census is None else "No place is nominal at this reach.")
            else:
                length = int(np.searchsorted(np.cumsum(census.everyone[kind]), 0.99)) + 2
                simulated = np.pad(shares, (0, length))[:length]
                _draw_histogram(area, simulated, None if gap else formula(scenario, length))
        who = "nominal users and checks, 2r or more from the edge" if self.nominal else "all users and checks"
        frames = f" in {counted(census.runs, 'frame')}" if census else ""
        remark = (
            "The edge lowers degrees; the formulas leave it out." if not self.nominal and not scenario.torus else ""
        )
        text.padded().paragraph(
            [
                ("█", "accent"),
                f" simulated, for {who},{frames} at G = {self.load:.3f}. ",
                *([f"The formula {gap}."] if gap else [("●", "station"), f" the paper's formula. {remark}"]),
            ]
        )


def _draw_histogram(area: Canvas, simulated: Floats, formula: Floats | None) -> None:
    bars = area.part(4, 0, area.width - 4, area.height - 1)
    if bars.width < 2 or bars.height < 2:
        return
    merge = -(-len(simulated) // bars.width)
    starts = np.arange(0, len(simulated), merge)
    simulated = np.add.reduceat(simulated, starts)
    expected = np.zeros(0) if formula is None else np.add.reduceat(formula, starts)
    top = np.ceil(max(simulated.max(), expected.max(initial=0), 0.01) * 20) / 20
    area.write(0, 0, f"{top:3.0%}", "dim")
    area.write(2, bars.height - 1, "0", "dim")
    pitch = min(bars.width // len(starts), 8)
    every = next(step for step in (1, 2, 5, 10, 20, 50, 10**9) if step * pitch > len(str(starts[-1])))
    for position, share in enumerate(simulated.tolist()):
        bar = bars.part(position * pitch, 0, max(pitch - 1, 1))
        draw_bar(bar, share / top, "accent")
        middle = (bar.width - 1) // 2
        if len(expected) and expected[position] > 0.002:
            row = min(int(expected[position] / top * bar.height), bar.height - 1)
            inside = share / top * bar.height > row + 0.5
            bar.write(middle, bar.height - 1 - row, "●", "station on accent" if inside else "station")
        if position % every == 0 and 4 + position * pitch + middle + len(str(starts[position])) <= area.width:
            area.write(4 + position * pitch + middle, bars.height, str(starts[position]), "dim")
