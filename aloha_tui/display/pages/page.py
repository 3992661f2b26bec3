"""What every page can be drawn on: the screen, a slide, a figure, a table, and a command's text."""

from collections.abc import Sequence
from typing import Any, ClassVar, cast

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.printout import Printout
from aloha_tui.display.cells.words import Words
from aloha_tui.display.charts.atlas import Atlas
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.charts.heat import Heat
from aloha_tui.files.reports import Report
from aloha_tui.scene.kinds import Range
from aloha_tui.scene.scene import Scene, module_of

CHART_ROWS = 19
"""Of a chart in a command's text."""


class Page:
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

    def status(self, working: bool) -> Words:
        """How far the results are, for the screen's corner."""
        return ""

    @property
    def caption(self) -> Words:
        """For the same corner in a file, which has no panel beside it."""
        return ""

    @property
    def caveat(self) -> str:
        """What every file must say of results that are not finished."""
        return ""

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        raise NotImplementedError

    def draw_large(self, canvas: Canvas) -> None:
        """For a room: the one picture, without tables or sentences."""
        self.draw(canvas)

    def charts(self) -> Sequence[Chart | Heat | Atlas]:
        """What is drawn, for a figure."""
        raise NotImplementedError

    def report(self) -> Report:
        raise NotImplementedError

    def other_content(self, kind: str) -> str:
        raise NotImplementedError

    def print_on(self, out: Printout) -> None:
        raise NotImplementedError


def page_of(scene: Scene, results: Any) -> Page:
    return cast(Page, module_of("display.pages", scene.view).page_of(scene, results))


def command_of(scene: Scene) -> str:
    return cast(str, module_of("display.pages", scene.view).command_of(scene))
