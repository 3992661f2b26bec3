"""Theory: the formulas beside the simulation."""

from collections.abc import Callable
from contextlib import closing
from functools import lru_cache, partial

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import command_line
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.pages.theory import ENOUGH_RUNS, PAGES, TheoryPage
from aloha_tui.files.reports import theory_report
from aloha_tui.model.declaration import cycle
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import LOAD
from aloha_tui.simulation.census import Census, take_census
from aloha_tui.simulation.curves import Curves
from aloha_tui.theory.summary import Theory
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.help import heading, mark
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.dialogs.saving import Export
from aloha_tui.tui.rows import Row
from aloha_tui.tui.views.view import View

_theory = lru_cache(maxsize=8)(Theory)


class TheoryView(View):
    about = (
        Passage(
            "Three pages, which m turns. The staircase follows the and-or recursion from the top right corner: each "
            "step is one iteration. While a tunnel is open between the two curves, it gets through to the lower left, "
            "and nearly every covered user is collected. Raise the load and the tunnel closes: that is the threshold."
        ),
        Passage(""),
        Passage(
            "The degrees page sets the paper's formulas against counts from simulated frames. The figures page says "
            "which numbers are proved, which are heuristic, and how far each is from the simulation."
        ),
        *heading("Marks"),
        mark("p", "text", "the chance that a check has not freed a given user"),
        mark("q", "text", "the chance that a user still blocks a given check"),
        mark("Γ, γ", "text", "a user's number of edges in the graph, seen from a user and from an edge"),
        mark("H*, G*, T*", "text", "one station's threshold, the network's threshold, and the peak throughput"),
        mark("nominal", "text", "2r or more from the edge, where the formulas hold exactly"),
    )

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.shown, self.load, self.nominal = PAGES[0], 0.6, True
        self._results: tuple[Curves | None, Census | None] = (None, None)
        self._job = self.job(partial(setattr, self, "_results"))

    def question(self) -> object:
        return self.desk.scenario, self.load if self.shown == "degrees" else None

    def begin(self) -> None:
        scenario, load, simulator = self.desk.scenario, self.load, self.desk.simulator
        scenario = scenario.replace(runs=min(scenario.runs, ENOUGH_RUNS))
        curves, census = self._results
        counting = self.shown == "degrees"
        self._results = (
            simulator.known(scenario),
            census if curves is not None and curves.scenario == scenario else None,
        )

        def work(report: Callable[[tuple[Curves | None, Census | None] | None], None]) -> None:
            census = take_census(scenario, load) if counting else None
            with closing(simulator.sweep(scenario)) as better:
                for curves in better:
                    report((curves, census) if curves or census else None)

        self._job.start(work)

    def page(self) -> TheoryPage:
        return TheoryPage(_theory(self.desk.scenario), self.load, *self._results, nominal=self.nominal)

    def draw(self, canvas: Canvas) -> None:
        self.page().draw(canvas, self.shown)

    def actions(self) -> list[Action]:
        following = cycle(PAGES, self.shown)
        return [
            Action("left", "lower the load", partial(self._move, -1), "load"),
            Action("right", "raise the load", partial(self._move, 1), "load"),
            Action(
                "m", "next page: staircase, degrees, figures", partial(setattr, self, "shown", following), following
            ),
            Action(
                "t",
                "move the load to just under the threshold",
                self._to_threshold,
                "threshold" * (self.shown == "staircase"),
            ),
            Action(
                "n", "count nominal users, or all", self._count_others, "nominal or all" * (self.shown == "degrees")
            ),
            Action("[ pageup", "lower the load by ten steps", partial(self._move, -10)),
            Action("] pagedown", "raise the load by ten steps", partial(self._move, 10)),
        ]

    def _move(self, steps: int) -> None:
        self._set_load(max(round(self.load + steps / 100, 2), 0.01))

    def _set_load(self, value: object) -> None:
        self.desk.simulator.check(self.desk.scenario.replace(loads=[LOAD.read(value)]))
        self.load = LOAD.read(value)

    def _to_threshold(self) -> None:
        if not (threshold := self.page().theory.heuristic_threshold):
            raise InputError("This scenario has no threshold above 0 that a formula covers.")
        self._set_load(max(int(threshold * 1000 - 0.5), 1) / 1000)
        self.shown = "staircase"

    def _count_others(self) -> None:
        self.nominal, self.shown = not self.nominal, "degrees"

    def rows(self) -> list[Row]:
        return [Row(LOAD, self.load, self._set_load), *super().rows()]

    def exports(self) -> list[Export]:
        page = self.page()

        def charts() -> list[Chart]:
            if page.theory.recursion is None:
                raise InputError(
                    f"There is no staircase to draw: the formula {page.theory.gap('heuristic_threshold')}."
                )
            return [page.staircase_chart(page.theory.recursion)]

        return self.usual_exports(partial(page.draw, page=self.shown), charts, lambda: theory_report(page.theory))

    def command(self) -> str:
        return command_line(
            ["theory", LOAD.option, LOAD.kind.write(self.load)], self.desk.reproducible(self.desk.scenario)
        )
