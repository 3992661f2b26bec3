"""Map: the square, and beside it the totals, one cell's figures, the stations' worth and the advice."""

from dataclasses import dataclass, replace
from functools import cached_property

from aloha_tui.display.cells import Canvas, Column, Printout, Words, draw_table, plain_text
from aloha_tui.display.cells.labels import summary
from aloha_tui.display.charts.bars import progress_bar
from aloha_tui.display.charts.chart import Chart
from aloha_tui.display.charts.map_chart import MapChart, draw_map_chart
from aloha_tui.display.pages.page import Page
from aloha_tui.files.command_line import Reopen, command_line, file_with, stated_options
from aloha_tui.files.reports import Report
from aloha_tui.files.scenes import scene_text
from aloha_tui.model.editing import Node
from aloha_tui.model.parameters import LAYOUT, LOAD
from aloha_tui.model.places.layout import Sites
from aloha_tui.model.units import DEVICES
from aloha_tui.scene.scene import DECODER, Scene
from aloha_tui.studies.loss_map import ADD, CELLS, LossMap
from aloha_tui.text import counted
from aloha_tui.views.map.changes import in_hand, stations_of, with_advice
from aloha_tui.views.map.question import question
from aloha_tui.views.map.report import map_geojson, map_report
from aloha_tui.views.map.state import AGAINST, MAP_USERS, MapState
from aloha_tui.views.map.summary import MapSummary, name_of, place_text, share_text

MOST_PLACES = 2
LEAST_BESIDE = 38
PRINTED_ROWS = 20
OF_THE_LOAD = "The best places depend on the load, so ask at the one that you plan for."
NOT_ADDITIVE = "Each worth assumes that all other stations stay. Several that are worth little may together be needed."


@dataclass(frozen=True)
class MapPage(Page):
    slide_size = (104, 30)
    other_kinds = ("geojson", "toml")

    result: LossMap
    scene: Scene
    """Its stations are drawn, so that they follow a key before the counts do."""

    @property
    def old(self) -> bool:
        return self.result.request != question(self.scene).request

    @property
    def title(self) -> str:
        return self.result.scenario.title or self.map_chart.title

    @property
    def caveat(self) -> str:
        result, request = self.result, self.result.request
        if result.runs < result.scenario.runs:
            return f"unfinished: {counted(result.runs, 'run')}"
        placed = len(result.advised)
        return f"unfinished: {placed} of {request.add} places found" if placed < request.add else ""

    @property
    def caption(self) -> Words:
        return f"{self._crowd} · {counted(self.result.runs, 'run')}"

    @property
    def _crowd(self) -> str:
        users = f"{self.result.request.users:,.0f} users"
        return f"{users} ({self.result.devices:,} devices)" if self.result.devices else users

    def status(self, working: bool) -> Words:
        result = self.result
        if self.old:
            return progress_bar(0, "old map")
        runs = counted(result.runs, "run")
        text = runs if result.runs < result.scenario.runs else "searching"
        return progress_bar(result.share_done, text) if working and result.share_done < 1 else runs

    @cached_property
    def map_chart(self) -> MapChart:
        result, request, held = self.result, self.result.request, in_hand(self.scene)
        scenario = question(self.scene).request.scenario
        cell = self.scene[MapState].cursor if not self.old else None
        cell = cell or MapSummary(result).extreme()
        return MapChart(
            f"Gain over {request.against_name}" if request.against else "Share lost",
            result.offered,
            result.gained if request.against else result.offered - result.collected,
            None if request.against else result.uncovered,
            stations_of(self.scene) if held else scenario.terrain.stations,
            getattr(scenario.layout, "names", ()),
            tuple(advice.place for advice in result.advised if not self.old),
            scenario.side_km,
            result.centre(cell) if cell and not held else None,
            held,
            scenario.hearing_radius,
        )

    @property
    def cell(self) -> tuple[int, int]:
        """The cell whose figures are shown."""
        return self.scene[MapState].cursor or MapSummary(self.result).extreme() or (1, 1)

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        self._draw(canvas, corner)

    def draw_large(self, canvas: Canvas) -> None:
        self._draw(canvas, reading=bool(self.scene[MapState].cursor))

    def _draw(self, canvas: Canvas, corner: Words = "", *, reading: bool = True, lists: bool = True) -> None:
        rows, decoder = min(canvas.height - 2, (canvas.width - 2 - LEAST_BESIDE) // 2), self.result.request.decoder
        left, right = canvas.split_columns(2 * rows + 2)
        key = draw_map_chart(left, self.map_chart if reading else replace(self.map_chart, cursor=None))
        self._draw_side(right.box([(decoder, decoder)], foot=corner).padded(), key, reading=reading, lists=lists)

    def _draw_side(self, area: Canvas, key: list[Words], *, reading: bool, lists: bool) -> None:
        words, held = MapSummary(self.result), in_hand(self.scene)
        lines = [*words.totals(), ""]
        if held:
            lines += [[(f" Editing {name_of(self.scene.scenario, held)} ", "lit bold reverse")], ""]
        elif reading:
            lines += [*words.reading(None if self.old else self.scene[MapState].cursor), ""]
        if self.result.request.drawn_from:
            lines.insert(0, [("The random stations of run 1.", "dim")])
        if lists and (advice := words.advice()):
            places = list(enumerate(self.result.advice, 1))[-MOST_PLACES:]
            lines += [*advice, *([(f"+{number} is {place_text(place)}", "dim")] for number, place in places), ""]
        if len(lines) + len(key) > area.height + 1 or (
            self.result.request.worth and len(lines) + len(key) + 4 > area.height
        ):
            lines = list(filter(None, lines))
        body, foot = area.split_rows(-len(key))
        if not (self.result.request.worth or held) and body.rows_for(said := words.sentence()) < body.height - len(
            lines
        ):
            body.paragraph(said, y=len(lines))
        for y, line in enumerate(lines):
            body.write_line(y, line)
        for y, line in enumerate(key):
            foot.write_line(y, line, "dim")
        if lists:
            self._draw_ranking(
                body.part(y=len(lines), height=max(body.height - len(lines) - (body.height > len(lines) + 8), 0))
            )

    def _draw_ranking(self, area: Canvas) -> None:
        ranked, room = MapSummary(self.result).ranked(), area.height - 1
        if not ranked or room < 1:
            return
        if len(ranked) > room > 2:  # the most and the least, and the one in hand
            held = [row for row in ranked[room - 3 : -1] if row[0] == in_hand(self.scene)]
            ranked = [*ranked[: room - 2 - len(held)], *held, (0, f"{len(ranked) - room + 1} more", ""), ranked[-1]]
        names: list[Words] = [
            [
                ("■ " if number else "  ", "station"),
                (name, "lit bold" if number == in_hand(self.scene) else "text" if number else "dim"),
            ]
            for number, name, _ in ranked
        ]
        columns = _worth_columns(names, [worth for *_, worth in ranked])
        draw_table(area, columns, targets=[Node("B", number) if number else None for number, *_ in ranked])

    def charts(self) -> list[MapChart | Chart]:
        """The map for paper, with the figures in its title and legend, and the stations' worth in a second panel."""
        result, request, words = self.result, self.result.request, MapSummary(self.result)
        total = f"P = {plain_text(share_text(result.loss().rest))}"
        total = plain_text(words.gain_text(result.gain())) if request.against else total
        title = f"{self.map_chart.title}: {request.decoder}, {self._crowd}, {total}"
        chart = replace(self.map_chart, title=title, stations=result.scenario.terrain.stations, cursor=None, held=None)
        if result.advised:
            outcome = plain_text(share_text(result.advised[-1].collected))
            chart = replace(chart, advice=f"advised, for P = {outcome}")
        if not request.worth:
            return [chart]
        names = tuple(name_of(result.scenario, number) for number in range(1, result.scenario.stations + 1))
        return [replace(chart, names=names), words.worth_chart()]

    def report(self) -> Report:
        return map_report(self.result)

    def other_content(self, kind: str) -> str:
        if kind == "geojson":
            return map_geojson(self.result)
        scene = self.scene.showing("map")
        text = scene_text(with_advice(scene, self.result) if self.result.advised and not self.old else scene)
        placed, asked = len(self.result.advised), self.result.request.add
        return f"# Unfinished: {placed} of {asked} places found.\n{text}" if self.caveat and asked else text

    def print_on(self, out: Printout) -> None:
        result, words = self.result, MapSummary(self.result)
        out.heading(result.scenario.title, f"{summary(result.scenario, 'seed', with_units=True)} · {self.caption}")
        self._draw(out.block(2 + min(PRINTED_ROWS, (out.width - 2 - LEAST_BESIDE) // 2)), lists=False)
        if ranked := words.ranked():
            out.block(1)
            out.table(_worth_columns([name for _, name, _ in ranked], [worth for *_, worth in ranked]))
            out.paragraph(NOT_ADDITIVE, "dim")
        for index, line in enumerate(words.advice(with_places=True)):
            out.block(not index)
            out.paragraph(line)
        if result.advised:
            out.paragraph(f"These places are for {self._crowd}. {OF_THE_LOAD}", "dim")


def _worth_columns(names: list[Words], worth: list[Words]) -> list[Column]:
    return [Column("without it alone,", names), Column("P falls, points", worth)]


def page_of(scene: Scene, results: LossMap) -> MapPage:
    return MapPage(results, scene)


def command_of(scene: Scene, reopen: Reopen) -> str:
    view = scene[MapState]
    size = DEVICES if view.devices and scene.scenario.has_units else MAP_USERS if view.users else LOAD
    options = stated_options(view, (size, CELLS, DECODER))
    if against := view.against:
        options += [AGAINST.option, file_with(LAYOUT, against, scene) if isinstance(against, Sites) else against]
    options += [*stated_options(view, [ADD]), *(["--worth"] if view.worth else [])]
    options += ["--stay"] if view.stay and scene.scenario.layout == "random" else []
    return command_line(["map"], scene, scene.scenario, *options)
