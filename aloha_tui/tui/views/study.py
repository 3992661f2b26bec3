"""Study: peak and maximal load as one parameter varies."""

from collections.abc import Callable
from contextlib import closing
from functools import partial

import numpy as np

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import command_line
from aloha_tui.display.charts.axes import Axis, steady
from aloha_tui.display.charts.chart import Plot
from aloha_tui.display.pages.curves import LEGEND_ORDER
from aloha_tui.display.pages.study import FIGURES, HEATS, StudyPage, ValueTarget, usual_figure
from aloha_tui.files.reports import study_report
from aloha_tui.model.declaration import TEXT, Kind, Parameter, cycle
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import REACHES
from aloha_tui.model.phrases import counted
from aloha_tui.studies.study import USUAL_VALUES, Study, run_study, studied_parameter
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.help import DECODER_MARKS, heading, mark
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.dialogs.saving import Export
from aloha_tui.tui.rows import Row, scenario_rows
from aloha_tui.tui.views.view import View

VALUES = Parameter("values", "values", "", TEXT, "Press enter and type first:last:step, or a list.")


class StudyView(View):
    about = (
        Passage(
            "One whole sweep for each value of a parameter. Choose the parameter under `vary`. Over δ, the maximal "
            "load G• has a best value: with less reach users stay uncovered, with more they crowd every slot. Set the "
            "loss ε to the delivery that you need: 0.05 is 95%. Over m, the total throughput grows in a straight line."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
        mark("▼", "station bold", "the best value for the chosen decoder"),
        mark("●", "bright", "in the heat map, that value's maximal load G•"),
        mark("*", "text", "this figure may lie beyond the loads that were tried"),
    )
    first_parameter = "epsilon"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.varied, self.values = "delta", dict(USUAL_VALUES)
        self.figure, self.decoder = "max_load", LEGEND_ORDER[0]
        self.heat: str | None = None
        self.study: Study | None = None
        self._cursor: int | None = None
        self._y: Axis | None = None
        self._job = self.job(partial(setattr, self, "study"))

    def question(self) -> object:
        return self.desk.scenario, self.varied, self.values[self.varied]

    def begin(self) -> None:
        scenario, name, values, simulator = (
            self.desk.scenario,
            self.varied,
            self.values[self.varied],
            self.desk.simulator,
        )

        def work(report: Callable[[Study | None], None]) -> None:
            with closing(run_study(Study.planned(scenario, name, values), simulator)) as better:
                for study in better:
                    report(study if study.sweeps[0] else None)

        self._job.start(work)

    def page(self) -> StudyPage:
        if self.study is None or self.problem:
            raise InputError(self.problem or "There are no results yet. Wait for the first.")
        best = self.study.best(self.decoder, self.figure)
        cursor = min(self._cursor if self._cursor is not None else best or 0, len(self.study.values) - 1)
        return StudyPage(self.study, self.figure, self.decoder, cursor, self.heat)

    def draw(self, canvas: Canvas) -> None:
        if self.study is None or self.problem:
            self.draw_waiting(canvas)
            return
        page, share = self.page(), self.study.share_done
        self._y = steady(self._y, page.chart().y)
        text = f"{share:.0%}" if self.busy else counted(self.study.scenario.runs, "run")
        page.draw(canvas, y=self._y, corner=self.progress(share, text))

    def actions(self) -> list[Action]:
        return [
            Action("left pageup", "previous value", partial(self._move, -1), "value"),
            Action("right pagedown", "next value", partial(self._move, 1), "value"),
            Action(
                "v",
                "vary the next of δ, m and τ",
                lambda: self._vary(cycle(list(USUAL_VALUES)[:3], self.varied)),
                "vary",
            ),
            Action("m", "next metric: maximal load, peak, total throughput", self._next_figure, "metric"),
            Action("h", "heat map of P, of T, or none", self._next_heat, "heat"),
            Action("c", "take this value to Curves", self._carry, "to Curves"),
            Action("d", "next decoder", lambda: setattr(self, "decoder", cycle(LEGEND_ORDER, self.decoder)), "decoder"),
            Action("home", "back to the best value", partial(setattr, self, "_cursor", None)),
        ]

    def _move(self, direction: int) -> None:
        page = self.page()
        self._cursor = min(max((page.cursor or 0) + direction, 0), len(page.study.values) - 1)

    def _next_figure(self) -> None:
        self.figure, self.heat = cycle(list(FIGURES), self.figure), None

    def _next_heat(self) -> None:
        self.heat = cycle([None, *HEATS], self.heat)

    def _carry(self) -> None:
        page = self.page()
        self.desk.adopt(page.study.sweeps[page.cursor or 0].scenario)
        self.desk.view = "curves"

    def _vary(self, name: object) -> None:
        name = studied_parameter(str(name)).name
        self._check(name, self.values[name])
        self.varied, self._cursor = name, None
        self.figure = usual_figure(name)

    def _set_values(self, text: object) -> None:
        self._check(self.varied, str(text))
        self.values[self.varied], self._cursor = str(text), None

    def _check(self, name: str, values: str) -> None:
        for curves in Study.planned(self.desk.scenario, name, values).all_sweeps:
            self.desk.simulator.check(curves.scenario)

    def rows(self) -> list[Row]:
        scenario = self.desk.scenario
        impossible = (
            "stations" if not isinstance(scenario.layout, str) else None,
            "range_km" if not scenario.side_km else None,
        )
        names = [name for name in USUAL_VALUES if name not in impossible]
        kind = Kind(str, str, lambda name, direction: cycle(names, name, direction), "|".join(names))
        vary = Parameter("vary", "vary", "delta", kind, "The parameter that runs along the axis.")
        reaches = [reach.name for reach in REACHES]
        return [
            Row(vary, self.varied, self._vary),
            Row(VALUES, self.values[self.varied], self._set_values),
            *scenario_rows(scenario, self.desk.change, reaches if self.varied in reaches else [self.varied]),
        ]

    def derived(self) -> list[tuple[str, str]]:
        return [("delivery 1 − ε", f"{100 * (1 - self.desk.scenario.epsilon):.6g}%")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Decoder):
            self.decoder = target
        return self.drag(target, x, y)

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, ValueTarget):
            self._cursor = target.index
        elif isinstance(target, Plot) and self.study:
            self._cursor = int(np.argmin(np.abs(np.array(self.study.values) - target.scale.value(x))))
        return True

    def exports(self) -> list[Export]:
        page = self.page()
        return self.usual_exports(page.draw, lambda: [page.chart()], lambda: study_report(page.study))

    def command(self) -> str:
        return command_line(
            ["study", self.varied, self.values[self.varied]], self.desk.reproducible(self.desk.scenario)
        )
