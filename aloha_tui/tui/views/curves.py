"""Curves: a metric against the load, redrawn as the parameters change."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial

import numpy as np

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import command_line, summary
from aloha_tui.display.charts.axes import Axis, steady
from aloha_tui.display.charts.chart import Plot
from aloha_tui.display.charts.metrics import METRICS
from aloha_tui.display.pages.curves import LEGEND_ORDER, OVERLAYS, CurvesPage, Entry
from aloha_tui.files.results import sweep_report
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.errors import InputError
from aloha_tui.model.parameters import LOAD
from aloha_tui.model.phrases import counted
from aloha_tui.model.scenario import Scenario
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.stopping import share_done
from aloha_tui.simulation.tally import Tally
from aloha_tui.theory.summary import Theory
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.chooser import Choice, Menu
from aloha_tui.tui.dialogs.help import DECODER_MARKS, heading, mark
from aloha_tui.tui.dialogs.opening import show_sheet
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.dialogs.saving import Export
from aloha_tui.tui.sheet import Sheet
from aloha_tui.tui.views.view import View


class CurvesView(View):
    about = (
        Passage(
            "How the decoders fare as the load grows. Every point is the mean of many random frames, and all decoders "
            "see the same ones. Change a parameter and the curves follow. The table is the legend: it has the values "
            "at the cursor with their 95% intervals, the peak, and the maximal load G•."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
        mark("·1·", "kept1", "a kept curve, labelled by what differs"),
        mark("·h·", "dim", "the and-or heuristic, which is no proof; for one station, density evolution"),
        mark("·c·", "dim", "the coverage ceiling: what is left if only uncovered users are lost"),
        mark("·b·", "station", "the benchmark: one station that hears everyone"),
        mark("↓", "text", "no loss was seen here, so this is an upper bound"),
    )

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.overlays: set[str] = set()
        self.results: CurvesPage | None = None
        """The last results that came in. They stay until newer ones do."""
        self._load: float | None = None
        self._y: Axis | None = None
        self._job = self.job(partial(setattr, self, "results"))

    def _scenarios(self) -> list[Scenario]:
        return list(dict.fromkeys([self.desk.scenario, *self.desk.setup.compare]))

    def question(self) -> object:
        setup = self.desk.setup
        needs = self.overlays & {"benchmark", "heuristic"}
        return self._scenarios(), setup.results, setup.results and setup.decoders, setup.metric == "messages", needs

    def begin(self) -> None:
        setup, simulator, scenarios = self.desk.setup, self.desk.simulator, self._scenarios()
        messages, heuristic = setup.metric == "messages", "heuristic" in self.overlays
        saved = {s: curves for s in scenarios if (curves := setup.saved(s, with_messages=messages))}
        benchmark = [setup.scenario.single_station()] if "benchmark" in self.overlays else []

        def work(report: Callable[[CurvesPage | None], None]) -> None:
            known = [saved.get(s) or simulator.known(s, with_messages=messages) for s in (*scenarios, *benchmark)]
            theory, count = Theory(setup.scenario), len(scenarios)
            with closing(simulator.sweep_all(known)) as better:
                for every in better:
                    if every[0] and heuristic:
                        theory.fine_curve  # noqa: B018 (worked out here, so that the keys do not wait for it)
                    page = CurvesPage(every[:count], theory=theory, benchmark=every[-1] if benchmark else None)
                    report(page if every[0] else None)

        self._job.start(work)

    def page(self) -> CurvesPage:
        if self.results is None:
            raise InputError("There are no results yet. Wait for the first curve.")
        setup = self.desk.setup
        return replace(
            self.results, metric=METRICS[setup.metric], decoders=setup.decoders, overlays=frozenset(self.overlays)
        )

    def _loads(self) -> Floats:
        return np.array(self.desk.scenario.true_loads)

    def _position(self) -> int:
        """The cursor's place among the loads. Until it is moved it stands at the best peak."""
        load = self._load
        if load is None and self.results:
            curves = self.results.sweeps[0]
            shown = [curves[d] for d in LEGEND_ORDER if d in self.desk.setup.decoders and d in curves]
            load = shown[0].peak_load if shown else None
        return int(np.argmin(np.abs(self._loads() - (LOAD.default if load is None else load))))

    @property
    def cursor(self) -> float:
        return float(self._loads()[self._position()])

    def draw(self, canvas: Canvas) -> None:
        if self.results is None:
            self.draw_waiting(canvas)
            return
        page, fresh = self.page(), self.results.sweeps[0].scenario == self.desk.scenario
        self._y = steady(self._y, page.chart.y)
        share = min(map(share_done, page.sweeps)) if fresh else 0
        text = counted(page.sweeps[0].runs, "run") if fresh else "old curves"
        page.draw(canvas, cursor=self.cursor, y=self._y, corner=self.progress(share, text))

    def actions(self) -> list[Action]:
        kept = bool(self.desk.setup.compare)
        return [
            Action("left", "cursor to a lower load", partial(self._move, -1), "cursor"),
            Action("right", "cursor to a higher load", partial(self._move, 1), "cursor"),
            Action(
                "m", "next metric: throughput, collected, loss, total, messages", partial(self._metric, 1), "metric"
            ),
            Action("M", "previous metric", partial(self._metric, -1)),
            Action("k", "keep these curves to compare with the next", self._keep, "keep"),
            Action("x", "clear the kept curves", self._clear, "clear" * kept),
            Action("d", "show or hide decoders and overlays", self._ask_what_to_show, "show"),
            Action("f", "see a real frame at the cursor's load", self._see_frame, "frame"),
            *(
                Action(name[0], f"show or hide: {label}", partial(self._switch, name))
                for name, label in OVERLAYS.items()
            ),
            Action("[ pageup", "cursor ten loads down", partial(self._move, -10)),
            Action("] pagedown", "cursor ten loads up", partial(self._move, 10)),
            Action("home", "cursor back to the peak", partial(setattr, self, "_load", None)),
        ]

    def _move(self, steps: int) -> None:
        loads = self._loads()
        self._load = float(loads[min(max(self._position() + steps, 0), len(loads) - 1)])

    def _metric(self, direction: int) -> None:
        self.desk.setup = replace(self.desk.setup, metric=cycle(list(METRICS), self.desk.setup.metric, direction))

    def _keep(self) -> None:
        self.desk.keep()
        self.desk.say("Kept. Now change a parameter to compare; x clears the kept curves.")

    def _clear(self) -> None:
        self.desk.setup = replace(self.desk.setup, compare=())

    def _switch(self, name: str) -> None:
        if name in OVERLAYS:
            self.overlays ^= {name}
            return
        shown = set(self.desk.setup.decoders) ^ {Decoder(name)}
        if not shown:
            raise InputError("That is the last decoder on show. Show another first.")
        self.desk.setup = replace(self.desk.setup, decoders=tuple(d for d in DECODERS if d in shown))

    def _ask_what_to_show(self) -> None:
        labels = {str(decoder): str(decoder) for decoder in LEGEND_ORDER} | OVERLAYS
        keys = [*"1234", *(name[0] for name in OVERLAYS)]

        def choices() -> list[Choice]:
            shown = {*self.desk.setup.decoders, *self.overlays}
            return [
                Choice(f"[{'x' if name in shown else ' '}] {label}", partial(self._switch, name), key=key)
                for key, (name, label) in zip(keys, labels.items(), strict=True)
            ]

        self.desk.ask(Menu("Show", choices, stays=True))

    def _see_frame(self) -> None:
        show_sheet(self.desk, Sheet.drawn(self.desk.scenario, run=1, load=self.cursor))

    def derived(self) -> list[tuple[str, str]]:
        return [*super().derived()[:2], ("users at cursor", f"{self.desk.scenario.users[self._position()]:,.0f}")]

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Entry):
            self._switch(target.switch)
            self.desk.say("Hidden. Press d to show it again.")
        return self.drag(target, x, y)

    def drag(self, target: object, x: int, y: int) -> bool:
        if isinstance(target, Plot):
            self._load = target.scale.value(x)
        return True

    def exports(self) -> list[Export]:
        page = self.page()
        sweeps = [_only(curves, page.decoders) for curves in page.sweeps]
        draw = partial(page.draw, cursor=self.cursor, corner=summary(page.sweeps[0].scenario))
        return self.usual_exports(draw, lambda: [page.chart], lambda: sweep_report(sweeps, metric=page.metric.name))

    def command(self) -> str:
        setup = self.desk.setup
        metric = ["--metric", setup.metric] if setup.metric != "throughput" else []
        scenarios = map(self.desk.reproducible, self._scenarios())
        return "; ".join(command_line(["sweep"], scenario, setup.decoders, *metric) for scenario in scenarios)


def _only(curves: Curves, decoders: tuple[Decoder, ...]) -> Curves:
    rows = [row for row, decoder in enumerate(curves.decoders) if decoder in decoders] or [0]
    return replace(
        curves, decoders=tuple(curves.decoders[row] for row in rows), tally=Tally(curves.tally.sums[:, rows])
    )
