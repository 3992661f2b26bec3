"""A family of curves against the load: the chart, over the table that is its legend."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from aloha_tui.display.cells import Canvas, Printout, Words
from aloha_tui.display.cells.labels import runs_text, summary, telling_apart, unfinished
from aloha_tui.display.cells.words import plain_text
from aloha_tui.display.charts.axes import reaching, steady
from aloha_tui.display.charts.bars import progress_bar
from aloha_tui.display.charts.capacity import capacity_range, capacity_sentence
from aloha_tui.display.charts.chart import BEYOND, UPPER_BOUND, Chart, Series, draw_chart, draw_key
from aloha_tui.display.charts.curve_lines import CurveLines
from aloha_tui.display.charts.legend import Entry, Legend, point_columns, summary_of
from aloha_tui.display.charts.spans import spans_of
from aloha_tui.display.pages.page import CHART_ROWS, Page
from aloha_tui.files.reports import Report
from aloha_tui.files.results import sweep_report
from aloha_tui.model.decoders import STRONGEST_FIRST, Decoder
from aloha_tui.scene.value_parsers import Range
from aloha_tui.simulation.sweeps.stopping import share_done
from aloha_tui.studies.metrics import STUCK, Metric
from aloha_tui.studies.traffic.balance import is_plain_aloha

NO_LOSS = "no loss seen: upper bound"
MOST_LISTED_LOADS = 12
LEAST_WITH_SENTENCE = 18
"""With fewer rows, the chart needs them all."""
MOST_CURVES_IN_A_PANEL = 9


@dataclass(frozen=True)
class CurvesPage(CurveLines, Page):
    cursor: float | None = None
    axis_before: Range | None = None
    heading: str = ""
    zoomed: bool = False
    old: bool = False
    """Whether these are an earlier scenario's curves, which stay until the present one has any."""
    least_top: float = 0

    def without_cursor(self) -> Page:
        return replace(self, cursor=None)

    def on_the_axes_of(self, other: Page) -> Page:
        same = isinstance(other, CurvesPage) and other.metric is self.metric
        return replace(self, least_top=other.axis[1]) if same and other.axis else self

    @property
    def title(self) -> str:
        return self.scenario.title or self.metric.title

    @property
    def caption(self) -> Words:
        return self._summary()

    def _summary(self, *also: str) -> str:
        varied = [parameter for curves in self.sweeps for parameter in curves.scenario.differences(self.scenario)]
        return summary(self.scenario, *also, varied=varied, with_units=bool(also) or self.along == "devices")

    @property
    def caveat(self) -> str:
        return unfinished(self.sweeps)

    @property
    def axis(self) -> Range:
        return self.chart.y.low, self.chart.y.high

    @cached_property
    def cut_off(self) -> bool:
        return not self.zoomed and any(curves.at_the_top(self.decoders) for curves in self.sweeps)

    @property
    def highest_load(self) -> float:
        return max(curves.scenario.loads[-1] for curves in self.sweeps)

    def status(self, working: bool) -> Words:
        share = 0 if self.old else min(map(share_done, self.sweeps))
        text = "old curves" if self.old else runs_text(self.sweeps)
        return progress_bar(share, text) if working and share < 1 else text

    @cached_property
    def chart(self) -> Chart:
        every = [entry.drawn for entry in self.entries if len(entry.series.x)]
        if self.metric.log:
            every += [_upper_bounds(entry, self.metric) for entry in self.entries if entry.curve]
        x, y = spans_of(self.entries, self.metric, [curves.scenario for curves in self.sweeps], self.along)
        return Chart(
            self.heading or self.metric.title,
            x,
            y if y.low and not y.log else reaching(steady(self.axis_before, y), self.least_top),
            every,
        )

    @property
    def _cursor_x(self) -> float | None:
        return None if self.cursor is None else self.cursor * self.scale

    @property
    def _strongest(self) -> Decoder:
        return next(decoder for decoder in STRONGEST_FIRST if decoder in self.decoders)

    @cached_property
    def sentence(self) -> str:
        """The sentence on the capacity. A close-up may not hold G•, so it has none."""
        return "" if self.zoomed else capacity_sentence(self.sweeps, self._strongest, self.along)

    def notes(self, *, starred: bool = True) -> str:
        """The notes in the chart's border, which explain its marks.

        `starred` says whether the key beside it can have stars.
        """
        bounded = self.metric.log and any(entry.curve and (entry.series.y == 0).any() for entry in self.entries)
        cut_off = starred and any("*" in "".join(summary_of(e, self.scenario.epsilon, 1)) for e in self.entries)
        banded = "intervals" in self.guides and self.metric.has_intervals
        if bounded + cut_off + banded > 2:
            return f"{UPPER_BOUND} upper bound  * {BEYOND}  faint: 95% intervals"
        notes = (
            f"{UPPER_BOUND} {NO_LOSS}" if bounded else "",
            f"* {BEYOND}" if cut_off else "",
            "faint: 95% intervals" if banded else "",
        )
        return "  ".join(filter(None, notes))

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        entries, chart = self.entries, self.chart
        if self.sentence and canvas.height >= LEAST_WITH_SENTENCE:
            canvas, text = canvas.split_off(self.sentence, 1)
            text.paragraph(self.sentence)
        room = max(canvas.height * 2 // 5 - 1, 4)
        if len(entries) > room:
            entries = [entry for entry in entries if not entry.extra][: room + 4]
            unlisted = {entry.series.label for entry in self.entries} - {entry.series.label for entry in entries}
            chart = replace(chart, series=[series for series in chart.series if series.label not in unlisted])
        rows = self.legend(entries).rows(canvas.padded()) if entries else 1 + len(self.decoders)
        picture, legend = canvas.split_rows(-rows)
        draw_chart(picture, replace(chart, cursor=self._cursor_x), corner=corner, note=self.notes())
        if entries:
            self.legend(entries).draw(legend.padded(), self.cursor)

    def draw_large(self, canvas: Canvas) -> None:
        legend = self.legend(self.entries)
        entries = list(self.entries)
        if entries and len(self.sweeps) == 1 and self.scenario.is_single_station and is_plain_aloha(self.scenario):
            entries[0] = replace(
                entries[0], series=replace(entries[0].series, label="slotted Aloha")
            )  # no decoder acts
        items = [legend.brief(entry, self.cursor) for entry in entries]
        starred = any("*" in plain_text(item) for item in items)
        draw_chart(
            draw_key(canvas, items), replace(self.chart, cursor=self._cursor_x), note=self.notes(starred=starred)
        )

    def legend(self, entries: Sequence[Entry]) -> Legend:
        return Legend(entries, self.metric, self.scenario.epsilon, self.along, self.scale)

    def charts(self) -> list[Chart]:
        """One panel, or one for each sweep on the same axes where there are too many curves to tell apart."""
        whole = self._figure()
        if sum(entry.curve is not None for entry in self.entries) <= MOST_CURVES_IN_A_PANEL:
            return [whole]
        panels: list[Chart] = []
        for curves, label in zip(self.sweeps, telling_apart([sweep.scenario for sweep in self.sweeps]), strict=True):
            page = replace(
                self, sweeps=(curves,), asked_along=self.along, matched=(), heading=f"{whole.y.label}: {label}"
            )
            page = replace(page, benchmark=None, overlays=()) if panels else page
            panels.append(replace(page._figure(), x=whole.x, y=whole.y))
        return panels

    def _figure(self) -> Chart:
        """The chart for paper, with a star on each peak that the loads cut off, as no table says so there."""
        peaks = [
            (entry.curve.peak_load * entry.scale, float(entry.series.y[entry.curve.peak_index]))
            for entry in self.entries
            if entry.curve and entry.curve.peak_is_at_an_end and self.metric.has_peak
        ]
        return replace(self, axis_before=None).chart.with_cut_off(peaks)

    def report(self) -> Report:
        sweeps = [curves.only(self.decoders) for curves in self.sweeps]
        return sweep_report(sweeps, self.metric, self.guides, self.overlays, self.asked_along)

    def print_on(self, out: Printout) -> None:
        out.heading(self.scenario.title, self._summary("seed"))
        if len(self.scenario.users) > 1:
            self.print_chart(out)
        if len(self.scenario.users) <= MOST_LISTED_LOADS:
            self._print_points(out)
        if self.sentence:
            out.block(1)
            out.paragraph(self.sentence)
            if len(self.sweeps) == 1 and (limit := capacity_range(self.sweeps[0][self._strongest])):
                out.paragraph(limit, "dim")

    def _print_points(self, out: Printout) -> None:
        """Print the points as one table, or as one under each curve's name where the names would make its lines too
        long.
        """
        out.block(1)
        columns_of = partial(point_columns, along=self.along, with_stuck=self.metric is STUCK)
        if out.has_room_for(columns := columns_of(self.entries)):
            out.table(columns)
            return
        for entry in (entry for entry in self.entries if entry.curve):
            out.paragraph(entry.series.label, "bright bold")
            out.table(columns_of([entry])[1:])

    def print_chart(self, out: Printout) -> None:
        draw_chart(out.block(CHART_ROWS), self.chart, corner=self.status(False), note=self.notes())
        legend = self.legend(self.entries)
        legend.draw(out.block(legend.rows(Canvas(out.width - 2, 0, out.look))).padded(), self._meeting)

    @property
    def _meeting(self) -> float | None:
        """The load at which a printed table sets several sweeps side by side: the cursor, or else the first's peak."""
        if self.along == "load" or len(self.sweeps) == 1 or self._strongest not in self.sweeps[0]:
            return None
        return self.cursor or self.sweeps[0][self._strongest].peak_load


def _upper_bounds(entry: Entry, metric: Metric) -> Series:
    """Marks for the points without any loss.

    A log axis has no place for 0, so they stand at the interval's upper end.
    """
    assert entry.curve
    series, unseen, high = entry.drawn, entry.series.y == 0, metric.of_curve(entry.curve, entry.stations)[2]
    return Series(series.x[unseen], high[unseen], series.role, NO_LOSS, UPPER_BOUND, stroke="marks")
