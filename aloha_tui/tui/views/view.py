"""What a view offers the app: a picture, keys, parameters, help and exports."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, ClassVar, TypeVar

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.words import Words
from aloha_tui.display.charts.bars import progress_bar
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.export.figure import KINDS, figure_of
from aloha_tui.display.export.slides import slide
from aloha_tui.files.reports import Report
from aloha_tui.files.scenarios import setup_text
from aloha_tui.files.sources import preset_names
from aloha_tui.model.errors import InputError, WorkError
from aloha_tui.simulation.native.loader import compiling
from aloha_tui.tui.actions import Action
from aloha_tui.tui.desk import Desk
from aloha_tui.tui.dialogs.reader import Passage
from aloha_tui.tui.dialogs.saving import Export, ask_where
from aloha_tui.tui.jobs import Job
from aloha_tui.tui.rows import Row, scenario_rows
from aloha_tui.tui.widgets.picture import Picture

T = TypeVar("T")


class View(Picture):
    about: ClassVar[Sequence[Passage]]
    first_parameter: ClassVar[str] = "delta"

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.problem = ""
        """Why the background work failed, if it did."""
        self._jobs: list[Job[Any]] = []
        self._asked: object = None

    def actions(self) -> list[Action]:
        raise NotImplementedError

    def exports(self) -> list[Export]:
        raise NotImplementedError

    def command(self) -> str:
        """The command line that gives what is on screen."""
        raise NotImplementedError

    def question(self) -> object:
        """Everything that the background work depends on. `begin` is called whenever it changes."""
        return self.desk.scenario

    def begin(self) -> None:
        pass

    def rows(self) -> list[Row]:
        return scenario_rows(self.desk.scenario, self.desk.change)

    def derived(self) -> list[tuple[str, str]]:
        scenario = self.desk.scenario
        reach = ("reach δ", scenario.reach_delta) if scenario.radius else ("radius r", scenario.reach_radius)
        return [
            (reach[0], f"{reach[1]:.3g}"),
            ("mean replicas λ", f"{scenario.degrees.mean:.3g}"),
            ("users at G = 1", f"{scenario.checks:,}"),
        ]

    def save(self) -> None:
        desk, setup, stem = self.desk, self.desk.setup, self.stem
        if desk.changed and desk.source in preset_names():  # its name and words describe another system
            setup, stem = setup.overridden({"title": "", "about": ""}), f"my-{stem}"
        ask_where(desk, Export("Save the scenario", "toml", lambda path: {path: setup_text(setup)}), stem)

    @property
    def stem(self) -> str:
        return Path(self.desk.source).stem

    def follow(self) -> None:
        if (question := self.question()) != self._asked:
            self._asked, self.problem = question, ""
            self.begin()

    def leave(self) -> None:
        self._asked = None
        for job in self._jobs:
            job.stop()

    @property
    def busy(self) -> bool:
        return any(job.busy for job in self._jobs)

    def job(self, show: Callable[[T], object]) -> Job[T]:
        self._jobs.append(job := Job(lambda call: self.desk.post(call), show, self._fail))
        return job

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError | WorkError):
            raise error
        self.problem = str(error)
        self.desk.say(self.problem, "error")

    def progress(self, share: float, text: str) -> Words:
        """For a picture's corner."""
        if self.problem:
            return [("stopped", "error")]
        return progress_bar(share, text) if self.busy else text

    def draw_waiting(self, canvas: Canvas) -> None:
        first_time = "Compiling the kernel. This happens once, and takes a few seconds."
        canvas.box().note(self.problem or (first_time if compiling() else "Simulating…"))

    def usual_exports(
        self, draw: Callable[[Canvas], None], charts: Callable[[], list[Chart]], report: Callable[[], Report]
    ) -> list[Export]:
        title, look = f"{self.desk.view.title()}: {self.desk.source}", self.desk.look

        def figure(kind: str) -> Export:
            return Export("Figure for a paper", kind, lambda path: {path: figure_of(charts(), kind)})

        return [
            Export("Slide", "svg", lambda path: {path: slide(draw, title, look)}),
            *map(figure, KINDS),
            *table_exports(report),
        ]


def table_exports(report: Callable[[], Report]) -> list[Export]:
    return [
        Export("Table", "csv", lambda path: {path: report().as_csv()}),
        Export("All results", "json", lambda path: {path: report().as_json()}),
    ]
