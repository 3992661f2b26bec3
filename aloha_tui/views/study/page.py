"""Study: a figure against the parameter, and a heat map over load and parameter."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from aloha_tui.display.cells import Canvas, Column, Printout, Span, Words, draw_table
from aloha_tui.display.cells.labels import runs_text, summary, twins_name
from aloha_tui.display.cells.numbers import max_load_text, most_text, peak_load_text, peak_text, percent
from aloha_tui.display.charts.axes import Axis, reaching, steady
from aloha_tui.display.charts.chart import MARKS, Chart, Series, draw_chart, draw_key
from aloha_tui.display.charts.heat import Heat
from aloha_tui.display.pages.page import CHART_ROWS
from aloha_tui.files.command_line import Reopen, command_line, repeated
from aloha_tui.model.decoders import STRONGEST_FIRST, Decoder
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.intervals import Floats
from aloha_tui.simulation.sweeps.curves import Curves, twins_among
from aloha_tui.studies.family import Family
from aloha_tui.studies.study import Study
from aloha_tui.text import InputError
from aloha_tui.theory.summary import theory_of
from aloha_tui.views.study import axes as study_axes
from aloha_tui.views.study.changes import metric_of
from aloha_tui.views.study.family import FamilyPage
from aloha_tui.views.study.question import StudyQuestion, question, second_values_of, values_of
from aloha_tui.views.study.state import STUDY_FIGURES, StudyState
from aloha_tui.views.study.summary import standing_text, study_summary, value_text
from aloha_tui.views.study.varied import VariedPage

HIGHER = "* may be higher"


@dataclass(frozen=True)
class StudyPage(VariedPage[Study]):
    @property
    def cut_off(self) -> bool:
        return any(curves.at_the_top(self.decoders) for curves in self.study.sweeps)

    @property
    def highest_load(self) -> float:
        return self.study.highest_load

    def charts(self) -> list[Chart | Heat]:
        if self.heat:
            return [
                study_axes.heat_of(self.study, self.decoder, self.heat, np.linspace(0, self.study.highest_load, 400))
            ]
        return [replace(self, axis_before=None).chart.with_cut_off(self._cut_off_points())]

    def _cut_off_points(self) -> list[tuple[float, float]]:
        """The chart's points that may be too low, as the loads end there."""
        study, values = self.study, self.positions.tolist()
        points = [
            (values[index], study.figures(decoder, self.figure)[index])
            for decoder, *_ in self.groups
            for index in study.cut_off(decoder, self.figure)
        ]
        if self.figure == "total_throughput" and (alone := study.single_station) and alone.peak_is_at_an_end:
            points.append((values[-1], alone.peak_throughput))
        return points

    def print_on(self, out: Printout) -> None:
        facts = summary(self.study.scenario, varied=self.study.varied, with_units=True)
        out.heading(self.study.scenario.title, f"{facts} · {runs_text(self.study.sweeps)}")
        if len(self.study.values) > 1:
            self.draw_chart(out.block(CHART_ROWS))
            self.draw_heat(out.block(len(self.study.values) + 3))
        cut_off = any(
            self.study.cut_off(decoder, figure) for decoder in self.decoders for figure in study_axes.FIGURE_TITLES
        )
        out.paragraph(
            [
                "Each cell: peak T, ",
                (f"G• in {self._unit}" if self._unit else "G•", "accent"),
                " and ",
                ("total throughput m·T", "dim"),
                ".",
                f" {HIGHER}." if cut_off else "",
            ]
        )
        out.table(self.value_columns())
        out.block(1)
        out.paragraph(study_summary(self.study, self.decoder, self.figure))

    @property
    def decoders(self) -> list[Decoder]:
        return [decoder for decoder in STRONGEST_FIRST if decoder in self.study.decoders]

    @cached_property
    def groups(self) -> list[tuple[Decoder, ...]]:
        """The decoders, with those together that have the same curves at every value."""
        return twins_among(self.decoders, self.study.sweeps)

    @property
    def positions(self) -> Floats:
        return study_axes.positions_of(self.study)

    @property
    def chosen(self) -> dict[str, object]:
        return {self.study.parameter.name: self.study.values[self.cursor or 0]}

    @cached_property
    def chart(self) -> Chart:
        study, values = self.study, self.positions
        series = []
        for group in self.groups:
            figures = study.figures(group[0], self.figure)
            heights = np.array([*figures.values()])
            series.append(Series(values[list(figures)], heights, group[0], twins_name(group), MARKS[group[0]]))
        if self.figure == "total_throughput" and (alone := study.single_station) and alone.peak_throughput:
            level = np.full_like(values, alone.peak_throughput)
            series.append(Series(values, level, "station", "one station", stroke="dotted"))
            if study.scenario.delta and (gain := theory_of(study.scenario).peak_bound):
                series.append(Series(values, gain * values, "dim", "proved as m grows", stroke="dotted"))
        top = max(float(line.y.max(initial=0)) for line in series) or 1
        if (best := study.best(self.decoder, self.figure)) is not None and (
            self.figure != "total_throughput" or not study.numeric
        ):
            height = study.figures(self.decoder, self.figure)[best]
            series.insert(
                0, Series(values[[best]], np.array([height]), "station bold", "best", study_axes.BEST, stroke="marks")
            )
        title, x = study_axes.title_of(self.figure, study.scenario, study.varied), study_axes.axis_of(study)
        cursor = None if self.cursor is None else values[self.cursor]
        return Chart(
            title,
            x,
            reaching(steady(self.axis_before, Axis(study_axes.Y_LABELS[self.figure], 0, top)), self.least_top),
            series,
            cursor,
        )

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        if not (self.heat and canvas.height < len(self.study.values) + len(self.groups) + 7):
            canvas, text = canvas.split_off(sentences := study_summary(self.study, self.decoder, self.figure), 2)
            text.paragraph(sentences)
        pictures, table = canvas.split_rows(-len(self.groups) - 1)
        heat = pictures if self.heat else None
        if pictures.height >= 26:
            pictures, heat = pictures.split_rows(
                -min(max(len(self.study.values) + 3, pictures.height * 2 // 5), pictures.height // 2 + 2)
            )
        if heat is not pictures:
            self.draw_chart(pictures, corner)
        if heat:
            self.draw_heat(heat, corner=corner if heat is pictures else "")
        if self.cursor is not None and (curves := self.study.sweeps[self.cursor]):
            self._draw_readout(table.padded(), curves, value_text(self.study, self.cursor))

    def draw_large(self, canvas: Canvas) -> None:
        if self.heat:
            self.draw_heat(canvas)
        else:
            self.draw_chart(draw_key(canvas, [line.sample() for line in self.chart.series if line.stroke == "solid"]))

    def draw_chart(self, canvas: Canvas, corner: Words = "") -> None:
        chart = self.chart
        references = [piece for s in chart.series if s.stroke == "dotted" for piece in (*s.sample(), " ")]
        best: list[str | Span] = (
            [(study_axes.BEST, "station bold"), " best"] if chart.series[0].mark == study_axes.BEST else []
        )
        read = [] if self.cursor is None else self.study.sweeps[self.cursor].values()
        cut_off = any(curve.peak_is_at_an_end or curve.max_load_is_at_the_end for curve in read)
        cut_off |= bool(self._cut_off_points())
        note = references[:-1] or best
        if cut_off:
            note = [*note, "  " if note else "", HIGHER]
        draw_chart(canvas, chart, corner=corner, note=note)

    @property
    def _unit(self) -> str:
        """What the tables count G• in, besides the load."""
        if all(curves.scenario.has_units for curves in self.study.sweeps):
            return "devices"
        return "users" if self.figure == "max_users" else ""

    def _draw_readout(self, canvas: Canvas, curves: Curves, heading: str) -> None:
        decoders, stations = [group[0] for group in self.groups], curves.scenario.stations
        lines = [curves[decoder] for decoder in decoders]
        names: list[Words] = [
            [
                (f"━{MARKS[group[0]]}━ ", group[0]),
                (twins_name(group), "bright bold" if self.decoder in group else "text"),
            ]
            for group in self.groups
        ]
        columns = [
            Column(f"at {heading}", names),
            Column("G•", list(map(max_load_text, lines))),
            *([Column(unit, [most_text(line, unit) for line in lines])] if (unit := self._unit) else []),
            Column("peak T", list(map(peak_text, lines))),
            Column("at G", list(map(peak_load_text, lines)), spare=4),
            Column("m·T", [peak_text(curve, stations, most=2) for curve in lines], spare=1),
            Column(
                "covered",
                [percent(curve.covered[-1], max(0.03 / curve.runs[-1] ** 0.5, 1e-3)) for curve in lines],
                spare=3,
            ),
            Column("highest", [standing_text(self.study, decoder, self.figure) for decoder in decoders], spare=2),
        ]
        draw_table(canvas, columns, targets=decoders)

    def draw_heat(self, canvas: Canvas, *, corner: Words = "") -> None:
        study_axes.draw_bands(canvas, self.study, self.decoder, self.heat or "collected", self.cursor, corner)

    def value_columns(self) -> list[Column]:
        """Every value's row, for a command's output."""
        sweeps = self.study.sweeps
        columns = [Column(self.study.parameter.symbol, self.study.names)]
        for decoder, *twins in self.groups:
            cells: list[Words] = [
                [
                    f"{peak_text(curve):<5} ",
                    (f"{most_text(curve, self._unit or 'load'):<{7 if self._unit else 4}} ", "accent"),
                    (peak_text(curve, curves.scenario.stations, most=1), "dim"),
                ]
                if curves and (curve := curves[decoder])
                else ""
                for curves in sweeps
            ]
            columns.append(Column(f"{MARKS[decoder]} {twins_name([decoder, *twins])}", cells))
        return columns


def page_of(scene: Scene, results: Study | Family) -> StudyPage | FamilyPage:
    view, figure, asked = scene[StudyState], STUDY_FIGURES[metric_of(scene)], question(scene)
    highest = results.whole.highest(view.decoder, figure) or 0
    cursor = min(view.cursor - 1 if view.cursor else highest % len(results.values), len(results.values) - 1)
    try:
        old = _axes(_planned(asked)) != _axes(results) or bool(results.scenario.differences(scene.scenario))
    except InputError:
        old = True
    if isinstance(results, Family):
        return FamilyPage(results, figure, view.decoder, cursor, view.heat, view.axis, old)
    return StudyPage(results, figure, view.decoder, cursor, None if view.second else view.heat, view.axis, old)


@lru_cache(maxsize=4)
def _planned(asked: StudyQuestion) -> Study | Family:
    return asked.planned


def _axes(study: Study | Family) -> tuple[object, ...]:
    return study.parameter, study.values, *((study.second, study.second_values) if isinstance(study, Family) else ())


def command_of(scene: Scene, reopen: Reopen) -> str:
    view = scene[StudyState]
    options = repeated("--and", [f"{view.second}={second_values_of(scene)}"] if view.second else ())
    options += repeated("--metric", filter(None, [view.metric])) + repeated("--heat", filter(None, [view.heat]))
    options += repeated("--focus", {view.decoder} - {STRONGEST_FIRST[0]})
    return command_line(["study", view.vary, values_of(scene)], scene, scene.scenario, *options)
