"""What the pages of a study of one parameter and of two have in common."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from aloha_tui.display.cells import Words
from aloha_tui.display.cells.labels import runs_text, summary, unfinished
from aloha_tui.display.charts.bars import progress_bar
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.pages.page import Page
from aloha_tui.files.reports import Report, study_report
from aloha_tui.model.decoders import Decoder
from aloha_tui.scene.value_parsers import Range
from aloha_tui.studies.family import Family
from aloha_tui.studies.study import Study

S = TypeVar("S", Study, Family)


@dataclass(frozen=True)
class VariedPage(Page, Generic[S]):
    study: S
    figure: str
    decoder: Decoder
    cursor: int | None = None
    heat: str | None = None
    axis_before: Range | None = None
    old: bool = False
    """Whether this is an earlier study, which stays until the present one has results."""
    least_top: float = 0

    def without_cursor(self) -> Page:
        return replace(self, cursor=None)

    def on_the_axes_of(self, other: Page) -> Page:
        same = isinstance(other, VariedPage) and other.figure == self.figure
        return replace(self, least_top=other.axis[1]) if same and other.axis else self

    @property
    @abstractmethod
    def chart(self) -> Chart: ...

    @property
    def title(self) -> str:
        return self.study.scenario.title or self.chart.title

    @property
    def caption(self) -> Words:
        return summary(self.study.scenario, varied=self.study.varied)

    @property
    def caveat(self) -> str:
        return unfinished(self.study.all_sweeps)

    @property
    def axis(self) -> Range:
        return self.chart.y.low, self.chart.y.high

    def status(self, working: bool) -> Words:
        if self.old:
            return progress_bar(0, "old study")
        share = self.study.share_done
        return progress_bar(share, f"{share:.0%}") if working and share < 1 else runs_text(self.study.whole.sweeps)

    def report(self) -> Report:
        return study_report(self.study)
