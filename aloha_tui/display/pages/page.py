"""What every page can be drawn on: the screen, a slide, a figure, a table, and a command's text."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from aloha_tui.display.cells import Canvas, Printout, Words
from aloha_tui.files.reports import Report
from aloha_tui.model.result import Table
from aloha_tui.scene.value_parsers import Range

if TYPE_CHECKING:  # Decode has no chart, and is the first paint
    from aloha_tui.display.charts.chart import Chart
    from aloha_tui.display.charts.heat import Heat
    from aloha_tui.display.charts.map_chart import MapChart

CHART_ROWS = 19
"""The height of a chart in a command's text."""


class Page(ABC):
    slide_size: ClassVar[tuple[int, int]] = (112, 32)
    """Columns and rows that come close to 16:9."""
    other_kinds: ClassVar[tuple[str, ...]] = ()
    """Formats that only this page has."""

    @property
    def title(self) -> str:
        return ""

    @property
    def axis(self) -> Range | None:
        """The range of the chart's y axis, for the next scene to keep."""
        return None

    @property
    def cut_off(self) -> bool:
        """Whether a figure lies at the highest load, so that the true one may be higher."""
        return False

    @property
    def highest_load(self) -> float:
        """How far its sweeps go, if it has any."""
        return 0

    def on_the_axes_of(self, other: "Page") -> "Page":
        """This page on axes that also hold another's data, so that a question and its answer can be compared."""
        return self

    def without_cursor(self) -> "Page":
        """This page with no cursor drawn, for a lesson or a file. A page without one returns itself."""
        return self

    def status(self, working: bool) -> Words:
        """The words for the screen's corner on how far the results are, such as a count of runs."""
        return ""

    @property
    def caption(self) -> Words:
        """What a slide says of its scenario, as it has no panel beside it."""
        return ""

    @property
    def caveat(self) -> str:
        """What every file must say of results that are not finished."""
        return ""

    def step_words(self) -> str:
        """What a lesson says of the step that is shown, if the page has steps in time."""
        return ""

    @abstractmethod
    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        """Fill the screen or a slide."""

    def draw_large(self, canvas: Canvas) -> None:
        """Draw for a room: the one picture, without tables or sentences."""
        self.draw(canvas)

    @abstractmethod
    def charts(self) -> "Sequence[Chart | Heat | MapChart]":
        """What is drawn, for a figure."""

    @abstractmethod
    def report(self) -> Report:
        """What JSON and CSV hold."""

    def table(self) -> Table:
        return self.report().table

    def other_content(self, kind: str) -> str:
        raise NotImplementedError

    @abstractmethod
    def print_on(self, out: Printout) -> None:
        """Write a command's text."""


class TextPage(Page):
    """A page that no command offers as a figure. Only Decode's is drawn at all."""

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        raise NotImplementedError

    def charts(self) -> "Sequence[Chart]":
        raise NotImplementedError
