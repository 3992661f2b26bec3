"""A study of two parameters: a family of curves, or a heat map of both."""

import string
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aloha_tui.display.cells import Canvas, Column, Printout, Words, clipped
from aloha_tui.display.cells.labels import runs_text
from aloha_tui.display.charts.axes import Axis, reaching, steady
from aloha_tui.display.charts.chart import Chart, Series, draw_chart, draw_key, draw_names
from aloha_tui.display.charts.heat import Heat, draw_heat, heat_key
from aloha_tui.display.pages.page import CHART_ROWS
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.family import Family
from aloha_tui.views.study import axes as study_axes
from aloha_tui.views.study.summary import family_summary, figure_text, value_text
from aloha_tui.views.study.varied import VariedPage

_ROLES = ("blue", "orange", "green", "pink", "yellow", "violet", "dim")
_MARKS = string.ascii_lowercase


@dataclass(frozen=True)
class FamilyPage(VariedPage[Family]):
    @property
    def cut_off(self) -> bool:
        return any(curves.at_the_top([self.decoder]) for curves in self.study.all_sweeps)

    @property
    def highest_load(self) -> float:
        return self.study.whole.highest_load

    @property
    def positions(self) -> Floats:
        return study_axes.positions_of(self.study.studies[0])

    @property
    def chosen(self) -> dict[str, object]:
        """The cursor's value, with the second one that does best there."""
        family, at = self.study, self.cursor or 0
        column = range(at, len(family.all_sweeps), len(family.values))
        down = (family.whole.highest(self.decoder, self.figure, among=column) or 0) // len(family.values)
        return {family.parameter.name: family.values[at], family.second.name: family.second_values[down]}

    @cached_property
    def _grid(self) -> Floats:
        figures = self.study.whole.figures(self.decoder, self.figure)
        values = [figures.get(index, np.nan) for index in range(len(self.study.all_sweeps))]
        return np.reshape(values, (-1, len(self.study.values)))

    @cached_property
    def _highest(self) -> tuple[int, int] | None:
        """The row and column of the highest figure."""
        index = self.study.whole.highest(self.decoder, self.figure)
        return None if index is None else divmod(index, len(self.study.values))

    @property
    def _labels(self) -> list[str]:
        return list(map(self.study.second.show, self.study.second_values))

    def _text(self, row: int, column: int) -> str:
        curves = self.study.studies[row].sweeps[column]
        return figure_text(curves, self.decoder, self.figure) if curves else ""

    @cached_property
    def chart(self) -> Chart:
        family, x = self.study, self.positions
        series = [
            Series(x, values, _ROLES[row % len(_ROLES)], f"{family.second.symbol} {label}", _MARKS[row])
            for row, (label, values) in enumerate(zip(self._labels, self._grid, strict=True))
        ]
        if at := self._highest:
            series.insert(
                0, Series(x[[at[1]]], self._grid[at][None], "bright bold", "highest", study_axes.BEST, "marks")
            )
        title = f"{study_axes.title_of(self.figure, family.scenario, family.varied)}, {self.decoder}"
        title = title.replace("with a loss of at most", "at")  # to leave room for the progress
        y = steady(
            self.axis_before, Axis(study_axes.Y_LABELS[self.figure], 0, float(np.nan_to_num(self._grid).max()) or 1)
        )
        y = reaching(y, self.least_top)
        return Chart(
            title, study_axes.axis_of(family.studies[0]), y, series, None if self.cursor is None else x[self.cursor]
        )

    @property
    def heat_map(self) -> Heat:
        at, labels, known = self._highest, self._labels, self._grid[np.isfinite(self._grid)]
        dots = [at[1] + 1 if at and at[0] == row else np.nan for row in range(len(labels))]
        low, top = float(known.min(initial=np.inf)), float(known.max(initial=0))
        x, second = study_axes.named_axis(self.study.studies[0]), self.study.second.label
        return Heat(self.chart.title, x, second, labels, self._grid, top or 1, dots, "highest", low if low < top else 0)

    def charts(self) -> list[Chart | Heat]:
        cut = [divmod(index, len(self.study.values)) for index in self.study.whole.cut_off(self.decoder, self.figure)]
        if self.heat:
            return [self.heat_map._replace(cut_off=tuple((column + 1.0, row) for row, column in cut))]
        points = [(float(self.positions[column]), float(self._grid[row, column])) for row, column in cut]
        return [replace(self, axis_before=None).chart.with_cut_off(points)]

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        pictures, text = canvas.split_off(sentences := family_summary(self.study, self.decoder, self.figure), 2)
        if pictures.height >= 28 and not self.heat:
            pictures, heat = pictures.split_rows(-min(len(self._labels) + 3, pictures.height // 2))
            self._draw_heat(heat)
        self._draw(pictures, corner)
        text.paragraph(sentences)

    def draw_large(self, canvas: Canvas) -> None:
        self._draw(canvas)

    def _draw(self, canvas: Canvas, corner: Words = "") -> None:
        if self.heat:
            self._draw_heat(canvas, corner)
            return
        at, lines = self.cursor, [line for line in self.chart.series if line.stroke == "solid"]
        items: list[Words] = [
            [*clipped(line.sample(), canvas.look, 24), ("" if at is None else f" {self._text(row, at)}", "bright bold")]
            for row, line in enumerate(lines)
        ]
        items = items if at is None else [[(f"at {value_text(self.study.studies[0], at)}:", "dim")], *items]
        note: Words = [(study_axes.BEST, "bright bold"), " highest"] if self._highest else ""
        draw_chart(draw_key(canvas, items), self.chart, corner=corner, note=note)

    def _draw_heat(self, canvas: Canvas, corner: Words = "") -> None:
        """Draw the heat map of two parameters, each cell with its figure where there is room."""
        heat, look, (down, across) = self.heat_map, canvas.look, self._grid.shape
        key = [*heat_key(look, f"{heat.low:.3g}", f"{heat.top:.3g}"), "  ", (study_axes.BEST, "bright"), " highest"]
        foot = f"↑ {heat.y_label}  → {heat.x.label}"
        area = canvas.box(heat.title, corner=corner, foot=foot, foot_left=key)
        margin = min(max(map(canvas.measure, heat.labels)), study_axes.LONGEST_LABEL) + 2
        high, wide = (area.height - 1) // down, (area.width - margin - 1) // across
        if min(high, wide) < 1:
            area.note("These values need a larger terminal.")
            return
        cells, shares = (
            area.part(margin, 0, wide * across, high * down),
            (self._grid - heat.low) / (heat.top - heat.low),
        )
        draw_heat(cells, shares[::-1])
        for (row, column), share in np.ndenumerate(shares):
            y, text, best = (down - row) * high - high // 2 - 1, self._text(row, column), (row, column) == self._highest
            text = (study_axes.BEST if best else "") + (text if len(text) < wide else "")
            role = f"{look.ink_on(share)} on {look.ramp(share)}" if look.has_ramp and text else "bright"
            if text and not look.has_ramp:  # shading that touches a number is read as a part of it
                text = text.center(min(len(text) + 2, wide))
            cells.write(column * wide + (wide - len(text)) // 2, y, text, role)
            area.part(width=margin - 1).write_right(y, clipped(heat.labels[row], look, margin - 1, "dim"))
        for column in range(across):
            cells.part(column * wide, 0, wide).aim(study_axes.ValueTarget(column))
        draw_names(area.part(margin, cells.height, cells.width), heat.x.names, self.cursor)

    def print_on(self, out: Printout) -> None:
        family = self.study
        out.heading(family.scenario.title, f"{self.caption} · {runs_text(family.all_sweeps)}")
        self._draw(out.block(CHART_ROWS + 1))
        out.block(1)
        rows = range(len(family.values))
        lines = [
            Column(f"{family.second.symbol} {label}", [self._text(down, row) for row in rows])
            for down, label in enumerate(self._labels)
        ]
        out.table([Column(family.parameter.symbol, family.studies[0].names), *lines])
        out.block(1)
        out.paragraph(family_summary(family, self.decoder, self.figure))
