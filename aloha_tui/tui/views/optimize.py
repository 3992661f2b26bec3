"""Optimize: the search for the best Λ."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.labels import command_line
from aloha_tui.display.pages.optimize import SearchPage
from aloha_tui.files.reports import search_report
from aloha_tui.files.scenarios import MOST_COMPARED
from aloha_tui.model.declaration import cycle
from aloha_tui.model.decoders import DECODERS, Decoder
from aloha_tui.model.errors import InputError
from aloha_tui.model.scenario import Scenario
from aloha_tui.studies.goal import GOAL, Goal, Search
from aloha_tui.studies.optimize import plan_search, run_search
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.help import DECODER_MARKS, heading
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.dialogs.saving import Export
from aloha_tui.tui.rows import Row
from aloha_tui.tui.views.view import View


class OptimizeView(View):
    about = (
        Passage(
            "Searches for the degree distribution Λ that does best, for each decoder in turn. The bars are the share "
            "of users that send 1, 2, 3 or more copies. Candidates are compared on the same random frames. The winner "
            "is then measured on fresh ones, with its 95% interval, beside the Λ that you started from."
        ),
        Passage(""),
        Passage(
            "The objective `threshold` needs no simulation. For one station it is density evolution's; for several it "
            "is the and-or heuristic's, which is no proof."
        ),
        *heading("Marks"),
        *DECODER_MARKS,
    )
    first_parameter = "objective"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.goal, self.decoder = Goal(), DECODERS[-1]
        self.search: Search | None = None
        self._carried: Scenario | None = None
        self._stopped = False
        self._job = self.job(partial(setattr, self, "search"))

    def question(self) -> object:
        return self._scenario(), self.goal, self._stopped

    def _scenario(self) -> Scenario:
        """Taking a result to Curves changes the desk's Λ, but asks for no new search."""
        scenario, search = self.desk.scenario, self.search
        return search.scenario if search and scenario == self._carried else scenario

    def begin(self) -> None:
        scenario, executor = self._scenario(), self.desk.simulator.executor
        self._job.stop()
        if self.search is None or (self.search.scenario, self.search.goal) != (scenario, self.goal):
            self.search, self._carried, self._stopped = None, None, False
            try:
                self.search = plan_search(scenario, self.goal, DECODERS)
            except InputError as error:
                self.problem = str(error)
        if (search := self.search) and not search.done and not self._stopped:

            def work(report: Callable[[Search], None]) -> None:
                report(run_search(search, executor, report))

            self._job.start(work)

    def page(self) -> SearchPage:
        if self.search is None or self.problem:
            raise InputError(self.problem)
        return SearchPage(
            self.search, self.decoder if self.decoder in self.search.decoders else self.search.decoders[0]
        )

    def draw(self, canvas: Canvas) -> None:
        if self.search is None or self.problem:
            self.draw_waiting(canvas)
            return
        done, total = self.search.finished, len(self.search.decoders)
        text = "done" if self.search.done else f"{done} of {total}" if self.busy else "stopped"
        self.page().draw(canvas, corner=self.progress(done / total, text))

    def actions(self) -> list[Action]:
        running = "" if self.search is None or self.search.done else "go on" if self._stopped else "stop"
        return [
            Action("space", "stop the search, or go on", lambda: setattr(self, "_stopped", not self._stopped), running),
            Action("d right", "next decoder", partial(self._next_decoder, 1), "decoder"),
            Action("D left", "previous decoder", partial(self._next_decoder, -1)),
            Action("c", "take this Λ to Curves, beside the one you started from", self._carry, "to Curves"),
        ]

    def _next_decoder(self, direction: int) -> None:
        page = self.page()
        self.decoder = cycle(page.search.decoders, page.decoder, direction)

    def _carry(self) -> None:
        page, desk = self.page(), self.desk
        if (finding := page.search.finding(page.decoder)) is None:
            raise InputError(f"The search has not reached {page.decoder} yet. Wait, or choose another decoder with d.")
        kept = tuple(dict.fromkeys((*desk.setup.compare, page.search.scenario)))[:MOST_COMPARED]
        desk.setup = replace(desk.setup, decoders=(page.decoder,), compare=kept)
        desk.change("degrees", finding.degrees)
        self._carried, desk.view = desk.scenario, "curves"

    def _change(self, name: str, value: object) -> None:
        goal = replace(self.goal, **{name: value})
        plan_search(self.desk.scenario, goal, DECODERS)
        self.goal, self._carried = goal, None

    def rows(self) -> list[Row]:
        return [Row(p, getattr(self.goal, p.name), partial(self._change, p.name)) for p in GOAL] + super().rows()

    def click(self, target: object, x: int, y: int, button: int) -> bool:
        if isinstance(target, Decoder):
            self.decoder = target
        return True

    def exports(self) -> list[Export]:
        page = self.page()
        return self.usual_exports(page.draw, lambda: [page.chart()], lambda: search_report(page.search))

    def command(self) -> str:
        values = {parameter: getattr(self.goal, parameter.name) for parameter in GOAL}
        options = [word for p, value in values.items() if value != p.default for word in (p.option, str(value))]
        return command_line(["optimize", *options], self.desk.reproducible(self.page().search.scenario))
