"""Theory: the staircase and the degree distributions, and which of its pictures is drawn."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from aloha_tui.display.cells import Canvas, Printout, Span, Words
from aloha_tui.display.cells.labels import summary, unfinished
from aloha_tui.display.cells.numbers import percent
from aloha_tui.display.charts.axes import Axis
from aloha_tui.display.charts.chart import Chart, Series, draw_chart, draw_key
from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.display.pages.page import CHART_ROWS, Page
from aloha_tui.files.command_line import Reopen, command_line, stated_options
from aloha_tui.files.reports import Report, theory_report
from aloha_tui.model.along import load_near
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.degree_histograms import DegreeHistograms
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.text import counted
from aloha_tui.theory import distributions
from aloha_tui.theory.recursion import Recursion
from aloha_tui.theory.summary import Theory, theory_of
from aloha_tui.views.theory.floor import SETS_ROWS, FloorPicture
from aloha_tui.views.theory.formulas import TheoryTable
from aloha_tui.views.theory.heuristic_error import HeuristicErrorPicture
from aloha_tui.views.theory.histogram import draw_histogram, histogram_chart
from aloha_tui.views.theory.question import Evidence
from aloha_tui.views.theory.state import NOMINAL, PICTURE, TheoryState, check_picture

HISTOGRAM_ROWS = 16
_DEGREES = {
    "stations_per_user": "Stations per user",
    "edges_per_user": "A user's edges",
    "users_per_check": "Users per check",
}


@dataclass(frozen=True)
class TheoryPage(Page):
    theory: Theory
    picture: str
    load: float
    curves: Curves | None = None
    histograms: DegreeHistograms | None = None
    nominal: bool = True
    stages: tuple[Curves, ...] = ()

    @property
    def title(self) -> str:
        return self.theory.scenario.title or "Theory"

    @property
    def cut_off(self) -> bool:
        return any(curves and curves.at_the_top([Decoder.SPATIO_TEMPORAL]) for curves in (self.curves, *self.stages))

    @property
    def highest_load(self) -> float:
        return self.against_simulation().highest_load

    @property
    def figures(self) -> TheoryTable:
        return TheoryTable(self.theory, self.curves)

    @property
    def floor(self) -> FloorPicture:
        scenario = self.theory.scenario
        is_present = self.curves and not self.curves.scenario.replace(runs=scenario.runs).differences(scenario)
        return FloorPicture(
            self.theory, self.load, self.curves if is_present and self.curves else Curves.blank(scenario, DECODERS)
        )

    @property
    def heuristic_error(self) -> HeuristicErrorPicture:
        return HeuristicErrorPicture(self.theory, self.stages)

    @property
    def caveat(self) -> str:
        return unfinished(self.stages or ([] if self.curves is None else [self.curves]))

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        rows = self.figures.rows(canvas)
        if self.picture in ("floor", "miss"):
            (self.floor if self.picture == "floor" else self.heuristic_error).draw(canvas)
        elif self.picture == "figures" and canvas.height - rows >= 14:
            figures, picture = canvas.split_rows(rows)
            self.figures.draw(figures)
            page = self.against_simulation()
            replace(page, cursor=load_near(page.scenario, self.load)).draw(picture)
        elif self.picture == "figures":
            self.figures.draw(canvas)
        elif self.picture == "degrees":
            self.draw_degrees(canvas)
        elif canvas.height - rows >= 17:
            picture, figures = canvas.split_rows(-rows)
            self.draw_staircase(picture)
            self.figures.draw(figures)
        else:
            self.draw_staircase(canvas)

    def draw_large(self, canvas: Canvas) -> None:
        if self.picture == "staircase":
            self.draw_staircase(canvas, with_conclusion=False)
        else:
            self.draw(canvas)

    def charts(self) -> list[Chart]:
        if self.picture == "degrees":
            return [histogram_chart(_DEGREES[kind], *self._histogram(kind)) for kind in _DEGREES]
        if self.picture == "figures":
            return self.against_simulation().charts()
        check_picture(self.theory, self.picture)
        assert self.theory.recursion
        if self.picture == "floor":
            return self.floor.against_simulation.charts()
        return [self.heuristic_error.figure if self.picture == "miss" else self.staircase_chart(self.theory.recursion)]

    def report(self) -> Report:
        return theory_report(self.theory)

    def print_on(self, out: Printout) -> None:
        out.heading(self.theory.scenario.title, summary(self.theory.scenario))
        self.draw_staircase(out.block(CHART_ROWS + 3))
        if self.histograms:
            for nominal in (True, False) if self.theory.scenario.has_edge else (True,):
                replace(self, nominal=nominal).draw_degrees(out.block(HISTOGRAM_ROWS))
        if self.curves and len(self.theory.scenario.users) > 1:
            self.against_simulation().print_chart(out)
        if self.stages:
            self.heuristic_error.draw(out.block(CHART_ROWS + 4 + len(self.stages)))
        if not self.theory.gap("floor"):
            self.floor.draw(out.block(SETS_ROWS))
        self.figures.draw(out.block(self.figures.rows(Canvas(out.width, 0, out.look))))

    def against_simulation(self) -> CurvesPage:
        """The heuristic's curve over the simulated one."""
        sweeps = (self.curves or Curves.blank(self.theory.scenario, (Decoder.SPATIO_TEMPORAL,)),)
        return CurvesPage(
            sweeps, decoders=(Decoder.SPATIO_TEMPORAL,), guides=("heuristic",) if self.theory.recursion else ()
        )

    @cached_property
    def _steps(self) -> list[tuple[float, float]]:
        recursion = self.theory.recursion
        return recursion.staircase(self.load, iterations=self.theory.iterations) if recursion else []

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
            Series(recursion.check_side(fine, self.load), fine, "exchange", "checks: p(q)", "c"),
        ]
        title = f"{recursion.name.capitalize()} at load G = {self.load:.3f}"
        return Chart(
            title, Axis("p: a check does not free its user", 0, 1), Axis("q: a user still blocks", 0, 1), series
        )

    def draw_staircase(self, canvas: Canvas, *, with_conclusion: bool = True) -> None:
        recursion = self.theory.recursion
        if recursion is None:
            canvas.box("And-or recursion").note(f"Not drawn: the formula {self.theory.gap('heuristic_threshold')}.")
            return
        chart = self.staircase_chart(recursion)
        if with_conclusion:
            canvas, text = canvas.split_off(conclusion := self._conclusion(recursion), 2)
            text.paragraph(conclusion)
        picture = draw_key(canvas, [series.sample() for series in chart.series])
        draw_chart(picture, chart, corner=f"threshold {recursion.threshold:.3f}", note=f"↑ {chart.y.label}")

    def _conclusion(self, recursion: Recursion) -> Words:
        scenario, iterations, steps = self.theory.scenario, self.theory.iterations, self._steps
        share = float(recursion.collected([self.load], iterations=iterations)[0])
        passes = self.load < recursion.threshold
        role = "collected bold" if passes else "exchange bold"
        start: list[str | Span] = ["The tunnel between the curves is ", ("open" if passes else "closed", role)]
        if scenario.captures:
            start = [f"A loss of ε = {scenario.epsilon:g} is ", ("kept" if passes else "exceeded", role)]
        taken = counted(len(steps), "iteration")
        taken = f"the paper's cap of {taken}" if len(steps) == iterations else taken
        simulated = ""
        if self.curves and (curve := self.curves[Decoder.SPATIO_TEMPORAL]).load[0] <= self.load <= curve.load[-1]:
            seen, half = (float(np.interp(self.load, curve.load, y)) for y in (curve.collected, curve.margin))
            simulated = f"; the simulation collects {percent(seen, half)}"
        return [
            *start,
            f": from p = 1, the steps reach p = {steps[-1][0]:.3f} in {taken}. ",
            f"That predicts P = {share:.1%}{simulated}.",
        ]

    def _histogram(self, kind: str) -> tuple[str, Floats, Floats | None]:
        """The formula's name, the counted shares, and the formula's. There are no shares where no place is nominal."""
        scenario, histograms = self.theory.scenario, self.histograms
        formulas: dict[str, tuple[str, Callable[[Scenario, int], Floats]]] = {
            "stations_per_user": ("Binomial(m, πr²)", distributions.stations_per_user),
            "edges_per_user": ("Λ" if scenario.is_single_station else "Γ", distributions.edges_per_user),
            "users_per_check": (
                "Poisson",
                partial(distributions.users_per_check, load=histograms.load if histograms else self.load),
            ),
        }
        name, formula = formulas[kind]
        if histograms is None or not len(shares := (histograms.nominal if self.nominal else histograms.everyone)[kind]):
            return name, np.zeros(0), None
        length = int(np.searchsorted(np.cumsum(histograms.everyone[kind]), 0.99)) + 2
        return (
            name,
            np.pad(shares, (0, length))[:length],
            None if self.theory.gap("coverage") else formula(scenario, length),
        )

    def draw_degrees(self, canvas: Canvas) -> None:
        scenario, histograms = self.theory.scenario, self.histograms
        pictures, text = canvas.split_rows(-3)
        gap = self.theory.gap("coverage")
        stacked = pictures.height >= 27
        for index, (kind, title) in enumerate(_DEGREES.items()):
            name, simulated, formula = self._histogram(kind)
            first, stop = ((index + end) * (pictures.height if stacked else pictures.width) // 3 for end in (0, 1))
            box = pictures.part(0, first, height=stop - first) if stacked else pictures.part(first, 0, stop - first)
            inside = Canvas(box.width - 6, 0, box.look)
            formula_key = inside.first_that_fits(
                [("●", "station"), f" {name}"], [("●", "station"), f" {name.split('(')[0]}"]
            )
            area = box.box(inside.first_that_fits(title, title.replace(" per ", "/")), foot="" if gap else formula_key)
            if len(simulated):
                draw_histogram(area, simulated, formula)
            else:
                area.note("Counting…" if histograms is None else "No place is nominal at this reach.")
        inner = self.nominal and scenario.has_edge
        who = "nominal users and checks, 2r or more from the edge" if inner else "all users and checks"
        frames = f" in {counted(histograms.runs, 'frame')}" if histograms else ""
        remark = "The edge lowers degrees; the formulas leave it out." if not self.nominal and scenario.has_edge else ""
        text.padded().paragraph(
            [
                ("█", "accent"),
                f" simulated, for {who},{frames} at G = {histograms.load if histograms else self.load:.3f}. ",
                *([f"The formula {gap}."] if gap else [("●", "station"), f" the paper's formula. {remark}"]),
            ]
        )


def page_of(scene: Scene, results: Evidence) -> TheoryPage:
    view = scene[TheoryState]
    return TheoryPage(
        theory_of(scene.scenario),
        view.picture,
        view.load,
        results.curves,
        results.histograms,
        view.nominal,
        results.stages,
    )


def command_of(scene: Scene, reopen: Reopen) -> str:
    words = [
        "theory",
        LOAD.option,
        LOAD.kind.write(scene[TheoryState].load),
        PICTURE.option,
        scene[TheoryState].picture,
    ]
    words += stated_options(scene[TheoryState], [NOMINAL]) if scene[TheoryState].picture == "degrees" else []
    return command_line(words, scene, scene.scenario)
