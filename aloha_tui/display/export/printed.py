"""What each command prints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from aloha_tui.decoding.trace import Trace
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.numbers import load_text, percent, rounded, small
from aloha_tui.display.cells.printout import Printout
from aloha_tui.display.cells.table import Column
from aloha_tui.display.cells.words import Words
from aloha_tui.display.charts.chart import draw_chart
from aloha_tui.display.charts.metrics import METRICS
from aloha_tui.display.export.slides import totals_of
from aloha_tui.display.frame.narration import headline, narrate, tinted
from aloha_tui.display.pages.curves import CurvesPage
from aloha_tui.display.pages.optimize import SearchPage
from aloha_tui.display.pages.study import StudyPage
from aloha_tui.display.pages.theory import TheoryPage
from aloha_tui.files.sources import Preset
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.phrases import counted
from aloha_tui.studies.paper import ABOUT, Reproduction
from aloha_tui.theory.summary import Theory

CHART_ROWS = 19
HISTOGRAM_ROWS = 16
MOST_LISTED_LOADS = 12


def print_traces(traces: Sequence[Trace], out: Printout) -> None:
    for trace in traces:
        _print_trace(trace, out)
        out.block(1)
    totals = ", ".join(f"{decoder} {total:,}" for decoder, total in totals_of(traces[0]).items())
    out.paragraph(f"By decoder: {totals}.", "dim")


def _print_trace(trace: Trace, out: Printout) -> None:
    frame = trace.frame
    sizes = (counted(len(frame.stations), "station"), counted(frame.slots, "slot"), counted(len(frame.users), "user"))
    if frame.title:
        out.paragraph(frame.title, "bright bold")
    out.paragraph(" · ".join((*sizes, f"δ {frame.delta:.3g}", trace.decoder)), "dim")
    for index in range(len(trace.steps)):
        out.block(1)
        out.paragraph([(f"Step {index}. ", "dim"), *headline(trace, index)])
        out.paragraph(tinted(narrate(trace, index), "bright bold"), indent=2)


def print_curves(page: CurvesPage, out: Printout) -> None:
    first = page.sweeps[0]
    out.heading(first.scenario, "seed")
    if len(first.scenario.users) > 1:
        _chart_and_legend(page, out)
    if len(first.scenario.users) <= MOST_LISTED_LOADS:
        out.block(1)
        out.table(_point_columns(page))


def _chart_and_legend(page: CurvesPage, out: Printout) -> None:
    draw_chart(out.block(CHART_ROWS), page.chart, corner=counted(page.sweeps[0].runs, "run"), note=page.notes())
    page.draw_legend(out.block(1 + len(page.entries)).padded(), page.entries, None)


def _point_columns(page: CurvesPage) -> list[Column]:
    rows: list[Sequence[Words]] = [
        (
            entry.series.label,
            load_text(load),
            f"{curve.runs[i]:,}",
            rounded(curve.throughput[i], load * half, most=4),
            percent(curve.collected[i], half),
            small(curve.loss[i], half) if curve.loss[i] else "none",
            f"{small(curve.loss_low[i], half) if curve.loss_low[i] else 0} to {small(curve.loss_high[i], half)}",
            "" if curve.messages is None else f"{curve.messages[i]:.3g}",
        )
        for entry in page.entries
        if (curve := entry.curve)
        for i, (load, half) in enumerate(zip(curve.load, curve.half_width, strict=True))
    ]
    headers = ("", "G", "runs", "T", "collected", "loss", "95% interval", "messages")
    return [Column(header, cells) for header, cells in zip(headers, zip(*rows, strict=True), strict=True) if any(cells)]


def print_theory(page: TheoryPage, out: Printout) -> None:
    out.heading(page.theory.scenario)
    page.draw_staircase(out.block(CHART_ROWS + 3))
    for nominal in (True, False) if page.census else ():
        replace(page, nominal=nominal).draw_degrees(out.block(HISTOGRAM_ROWS))
    if page.curves and len(page.theory.scenario.users) > 1:
        _chart_and_legend(page.against_simulation(), out)
    page.draw_figures(out.block(page.figure_rows(out.width)))


def print_study(page: StudyPage, out: Printout) -> None:
    out.heading(page.study.scenario, "runs")
    if len(page.study.values) > 1:
        page.draw_chart(out.block(CHART_ROWS))
        page.draw_heat(out.block(len(page.study.values) + 3))
    out.paragraph(["Each cell: peak T, ", ("G•", "accent"), " and ", ("total throughput m·T", "dim"), "."])
    out.table(page.value_columns())
    out.block(1)
    out.paragraph(page.verdict())


def print_search(page: SearchPage, out: Printout) -> None:
    out.heading(page.search.scenario)
    out.block(1)
    out.table(page.columns(typed=True))
    out.block(1)
    out.paragraph(page.remark(), "dim")


def paper_panels(paper: Reproduction) -> Iterator[CurvesPage]:
    """Figure 2, from top to bottom."""
    reach = tuple(paper.by_delta[delta] for delta in (3, 5, 12))
    yield CurvesPage(reach, METRICS["collected"], (Decoder.SPATIO_TEMPORAL,))
    for delta in (3, 7):
        curves, title = paper.by_delta[delta], f"Throughput T at δ = {delta}"
        yield CurvesPage((curves,), overlays=frozenset({"heuristic"}), theory=Theory(curves.scenario), title=title)


def draw_paper(paper: Reproduction, canvas: Canvas) -> None:
    for index, page in enumerate(paper_panels(paper)):
        picture, legend = canvas.part(index * canvas.width // 3, 0, canvas.width // 3).split_rows(-6)
        draw_chart(picture, page.chart)
        page.draw_legend(legend.padded(), page.entries, None)


def print_paper(paper: Reproduction, out: Printout) -> None:
    out.paragraph("Figure 2 of the paper, recomputed", "bright bold")
    for page in paper_panels(paper):
        _chart_and_legend(page, out)
        out.block(1)
    claims = paper.claims()
    verdicts: list[Words] = [[("holds", "collected") if claim.holds else ("FAILS", "error bold")] for claim in claims]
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


def print_presets(presets: Sequence[Preset], out: Printout) -> None:
    width = max(len(preset.name) for preset in presets) + 2
    for kind in ("frame", "scenario"):
        out.paragraph(f"{kind.title()}s", "bright bold")
        for preset in (preset for preset in presets if preset.kind == kind):
            rest: Words = [f"{preset.title}. ", (preset.about, "dim")]
            block = out.block(Canvas(out.width - width - 2, 0, out.look).rows_for(rest))
            block.write(2, 0, preset.name, "accent")
            block.part(width + 2).paragraph(rest)
