"""The paper's figure 2 and its claims."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from aloha_tui.display.cells import Canvas, Column, Printout, Words
from aloha_tui.display.cells.labels import unfinished
from aloha_tui.display.charts.chart import Chart, draw_chart
from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.display.pages.page import Page
from aloha_tui.files.reports import Report, paper_report
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.scenario import Scenario
from aloha_tui.scene.question import Question
from aloha_tui.simulation.sweeps.simulator import Simulator
from aloha_tui.studies.metrics import COLLECTED
from aloha_tui.studies.paper import ABOUT, Reproduction, reproduce


@dataclass(frozen=True)
class PaperQuestion(Question[Reproduction]):
    title = "Recomputing"
    scenario: Scenario
    """The paper's, with any runs and seed."""

    def progress(self, answer: Reproduction) -> tuple[float, str]:
        return answer.share_done, ""

    def stopped(self, answer: Reproduction) -> str:
        return f"The work stopped at {answer.share_done:.0%}, so these figures have fewer runs than asked."

    def work(self, simulator: Simulator, known: object, report: Callable[[Reproduction | None], None]) -> None:
        for reproduction in reproduce(simulator, runs=self.scenario.runs, seed=self.scenario.seed):
            report(reproduction)


@dataclass(frozen=True)
class PaperPage(Page):
    slide_size = (168, 36)
    paper: Reproduction

    @property
    def title(self) -> str:
        return "Figure 2 of the paper, recomputed"

    @property
    def caveat(self) -> str:
        return unfinished(self.paper.sweeps)

    def _panels(self) -> Iterator[CurvesPage]:
        """The three panels of the paper's figure 2, from top to bottom."""
        by_delta = self.paper.by_delta
        yield CurvesPage(tuple(by_delta[delta] for delta in (3, 5, 12)), COLLECTED, (Decoder.SPATIO_TEMPORAL,))
        for delta in (3, 7):
            yield CurvesPage((by_delta[delta],), guides=("heuristic",), heading=f"Throughput T at δ = {delta}")

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        for index, page in enumerate(self._panels()):
            picture, legend = canvas.part(index * canvas.width // 3, 0, canvas.width // 3).split_rows(-6)
            draw_chart(picture, page.chart)
            page.legend(page.entries).draw(legend.padded(), None)

    def charts(self) -> list[Chart]:
        return [chart for page in self._panels() for chart in page.charts()]

    def report(self) -> Report:
        return paper_report(self.paper.claims(), finished=not self.caveat)

    def print_on(self, out: Printout) -> None:
        out.paragraph(self.title, "bright bold")
        for page in self._panels():
            page.print_chart(out)
            out.block(1)
        claims = self.paper.claims()
        verdicts: list[Words] = [
            [("holds", "collected") if claim.holds else ("FAILS", "error bold")] for claim in claims
        ]
        signs = {"at least": "≥ ", "at most": "≤ "}
        out.table(
            [
                Column("claim", [claim.claim for claim in claims]),
                Column("paper", [f"{signs.get(claim.tolerance, '≈ ')}{claim.paper:g}" for claim in claims]),
                Column("measured", [f"{claim.measured:#.3g}" for claim in claims]),
                Column("verdict", verdicts),
            ]
        )
        out.block(1)
        held = sum(claim.holds for claim in claims)
        out.paragraph(f"{held} of {len(claims)} claims hold. ≈ means within {ABOUT:.0%}; ≥ and ≤ allow nothing.", "dim")
        for claim in claims:
            if claim.remark and not claim.holds:
                out.paragraph([f"{claim.claim}. ", (claim.remark, "dim")])
