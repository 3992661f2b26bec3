"""Traffic: one of its pictures, a sentence on what happened, and the table of figures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce

from aloha_tui.display.cells import Canvas, Column, Printout, Words, draw_table
from aloha_tui.display.cells.labels import summary
from aloha_tui.display.cells.numbers import load_text
from aloha_tui.display.cells.table import natural_width
from aloha_tui.display.charts.axes import reaching
from aloha_tui.display.charts.bars import progress_bar
from aloha_tui.display.charts.chart import Chart, draw_chart, draw_key, draw_stacked
from aloha_tui.display.charts.map_chart import MapChart, draw_map_chart
from aloha_tui.display.pages.page import CHART_ROWS, Page
from aloha_tui.files.command_line import Reopen, command_line, repeated, spelled_changes, spelled_pair, stated_options
from aloha_tui.files.reports import Report
from aloha_tui.model.parameters import ARRIVALS
from aloha_tui.model.result import Table
from aloha_tui.model.traffic import ATTEMPTS, DEVICES, LOAD, LOADS, RETRY, RULE, load_of, of_traffic
from aloha_tui.scene.scene import Scene
from aloha_tui.simulation.kernel.traffic import WAITING
from aloha_tui.studies.traffic import jams
from aloha_tui.studies.traffic.balance import Station, balance_gap, is_plain_aloha
from aloha_tui.studies.traffic.figures import FIGURES
from aloha_tui.studies.traffic.request import Point
from aloha_tui.studies.traffic.result import Traffic
from aloha_tui.text import counted
from aloha_tui.text.numbers import series_text
from aloha_tui.views.traffic.changes import more_frames
from aloha_tui.views.traffic.pictures import charts, on_paper, sentences
from aloha_tui.views.traffic.pictures.best_rule import best_rule
from aloha_tui.views.traffic.pictures.lines import Line, compared_lines, decoder_name, lines_of, rule_text, shared_rule
from aloha_tui.views.traffic.pictures.table import MOVING, figure_columns, samples_with_losses, without_intervals
from aloha_tui.views.traffic.pictures.waiting_map import WaitingMap, waiting_map
from aloha_tui.views.traffic.question import loads_of, question, shown_picture
from aloha_tui.views.traffic.report import traffic_report
from aloha_tui.views.traffic.state import FIGURE, FRAME, TRAFFIC_PICTURE, TrafficState, setup_of, setups_of

LEAST_BESIDE_THE_MAP = 34
LEAST_FOR_TWO_CHARTS = 11
NOTE_MARGIN = 15
"""What a chart's lower border needs beside its note."""
MOST_LISTED_LOADS = 24
OF_BURSTS = (
    '"recover" is the share of runs that are rid of the burst, and "burst in" that of its packets that get through. '
    f"{MOVING} there means that some still wait."
)
NOTE = (
    "The figures count the second half of each run, with 95% intervals that allow for a rare jam. "
    'Times are in frames, unless they are marked. "95% in" is the delay that 95% of collected packets keep within.'
)


@lru_cache(maxsize=2)
def _time_charts(traffic: Traffic) -> list[Chart]:
    """The charts against time, cached so that the spread of many runs is not worked out at every move of the cursor."""
    return charts.time_charts(traffic, lines_of(traffic.request))


@dataclass(frozen=True)
class TrafficPage(Page):
    result: Traffic
    picture: str = "time"
    metric: str = "throughput"
    cursor: int | None = None
    load: float = 0
    """Where the cursor stands against the load."""
    old: bool = False
    """Whether these are an earlier scene's runs, which stay until the present one has any."""
    with_cursor: bool = True
    """Whether the sentence tells of one frame, or the chart marks one load."""
    least_tops: tuple[tuple[str, float], ...] = ()
    """By the label of a y axis."""

    def step_words(self) -> str:
        return " ".join(sentences.present(self.result, self.frame, only_waiting=self.picture == "balance"))

    def on_the_axes_of(self, other: Page) -> Page:
        others = other._own_charts() if isinstance(other, TrafficPage) else []
        return replace(self, least_tops=tuple((chart.y.label, chart.y.high) for chart in others))

    def without_cursor(self) -> Page:
        return replace(self, with_cursor=False)

    @cached_property
    def lines(self) -> list[Line]:
        request, lines, setup = self.result.request, lines_of(self.result.request), self._front.setup
        if self.picture == "balance" and len(request.points) == 1:  # a burst does not move the load line
            return [replace(lines[0], label=rule_text(setup, ATTEMPTS if setup.rule.attempts == 1 else RETRY))]
        return lines

    @property
    def _front(self) -> Point:
        return self.result.request.front

    @cached_property
    def frame(self) -> int:
        """The cursor's frame. Without a cursor, the middle of run 1's jam after a burst, or else an early frame."""
        case = self._front.case
        frames, ours, calm = case.demand.frames, self.result.first_run(case), self.result.first_run(case.calm)
        frame = self.cursor or max(frames // 4, 1)
        if not self.cursor and case.demand.burst:
            gone = 0
            if ours is not None and calm is not None and len(ours) == len(calm) == frames:
                gone = int(jams.gone_at(case, ours[None], calm[None])[0])
            frame = (case.demand.burst_frame + (gone or frames)) // 2
        return min(frame, frames if ours is None else len(ours))

    @property
    def _rows(self) -> list[tuple[Line, Point]]:
        return [(line, line.point_at(self.load)) for line in self.lines]

    @property
    def settled(self) -> bool:
        """Whether no figure in the table is marked as moving."""
        return self._is_settled(self._rows)

    def _is_settled(self, rows: Sequence[tuple[Line, Point]]) -> bool:
        every = filter(None, (self.result.figures(point.case) for _, point in rows))
        return not any(name in figures.moving for figures in every for name in ("throughput", "loss", "delay", "age"))

    @property
    def age(self) -> float:
        figures = self.result.figures(self._rows[0][1].case)
        return age.value if figures and (age := figures.estimates["age"]) else 0

    @property
    def title(self) -> str:
        return self.result.scenario.title or "Traffic"

    @property
    def caption(self) -> Words:
        return shared_rule(self.result.request, "load", "attempts", "retry", "backoff", "burst")

    @property
    def _runs(self) -> str:
        counts = [self.result.runs_of(point.case) for line in self.lines for point in line.points]
        return (f"{min(counts):,} to " if min(counts) < max(counts) else "") + counted(max(counts), "run")

    @property
    def caveat(self) -> str:
        return "" if self.result.finished else f"unfinished: {self._runs}"

    def status(self, working: bool) -> Words:
        if self.old:
            return progress_bar(0, "old runs")
        return progress_bar(self.result.share_done, self._runs) if working and not self.result.finished else self._runs

    @cached_property
    def _stations(self) -> list[tuple[Line, Station]]:
        """Each line that shares the front line's station, with its balance.

        Empty until that station's curve is known.
        """
        front, curve = self._front.case, self.result.station
        if balance_gap(front.scenario) or not (curve or is_plain_aloha(front.scenario)):
            return []
        return [(line, Station(line.points[0], curve)) for line in self.lines if line.points[0].case[:2] == front[:2]]

    @cached_property
    def _map(self) -> WaitingMap | None:
        case = self._front.case
        watched = self.result.watched.get(case) if self.picture == "time" and case.scenario.stations > 1 else None
        return waiting_map(case, watched, self.frame) if watched else None

    @cached_property
    def _charts(self) -> list[Chart]:
        tops = dict(self.least_tops)
        return [replace(chart, y=reaching(chart.y, tops.get(chart.y.label, 0))) for chart in self._own_charts()]

    def _own_charts(self) -> list[Chart]:
        result, lines = self.result, self.lines
        if self.picture == "loads":
            cursor = self._rows[0][1].load if self.with_cursor else None
            return [replace(charts.load_chart(result, lines, FIGURES[self.metric]), cursor=cursor)]
        if self.picture == "delays":
            return [charts.delay_chart(result, lines)]
        if self.picture == "balance" and self._stations:
            case = self._front.case
            history = result.first_run(case) if case.demand.attempts != 1 else None
            waiting = None if history is None else int(history[self.frame - 1, WAITING])
            return [charts.balance_chart(self._stations, waiting)]
        waits = any(line.points[0].case.demand.attempts != 1 for line in lines)
        cursor = self.frame if self.with_cursor or self._map else None
        return [replace(chart, cursor=cursor) for chart in _time_charts(result)[: 1 + waits]]

    def sentences(self) -> list[str]:
        """The sentences under the picture: any ranking of rules, then what happens to the line in front."""
        compared = compared_lines(self.result.request)
        said, name = self._sentences(), compared[0].label
        said = [f"[{name}] {said[0]}", *said[1:]] if said and name else said
        if self.picture in ("time", "delays"):
            others = sentences.jams_of_others(self.result, compared)
            said = [*best_rule(self.result, self.lines), *others, *said]
        return [*sentences.of_plans(self.result), *said]

    def _sentences(self) -> list[str]:
        result = self.result
        if self.picture == "loads":
            return sentences.against_the_load(result, self.metric)
        if self.picture == "delays":
            return sentences.of_delays(result)
        now = (
            sentences.present(result, self.frame) if self.with_cursor or self._map or self.picture == "balance" else []
        )
        if self.picture == "balance" and self._stations:
            others = [f"[{line.label}] {sentences.of_balance(station)}" for line, station in self._stations[1:]]
            return [sentences.of_balance(self._stations[0][1]), *others, *now, "The load line is an approximation."]
        first, *rest = sentences.outcome(result) or [""]
        return list(filter(None, (first, *now, *rest)))

    def _key(self) -> list[Words]:
        """The marks that the table does not explain."""
        chart, waiting = self._charts[0], self._map
        labels = {line.label for line in self.lines}
        items: list[Words] = [series.sample() for series in chart.series if series.label not in labels]
        if chart.x.label == "frame":
            spread = any(series.band for series in chart.series)
            band: Words = [("···", "faint"), f" {charts.SPREAD}"]
            items += ["lines: run 1", band] if spread else ["lines: run 1"]
        return [*(waiting.key() if waiting else []), *items]

    def _draw_pictures(self, canvas: Canvas, corner: Words = "") -> None:
        drawn, waiting = self._charts, self._map
        request = self.result.request
        note: Words = [(decoder_name(self._front), self._front.decoder)] if len(request.decoders) == 1 else ""
        if waiting:
            rows = min(canvas.height - 2, (canvas.width - 2 - LEAST_BESIDE_THE_MAP) // 2, (canvas.width - 2) * 9 // 40)
            left, canvas = canvas.split_columns(2 * rows + 2)
            draw_map_chart(left, waiting)
            if len(request.points) > 1:
                note = self._naming_the_map(note, canvas)
        if len(drawn) > 1 and canvas.height >= LEAST_FOR_TWO_CHARTS:
            draw_stacked(canvas, drawn, corner=corner, note=note)
        else:
            draw_chart(canvas, drawn[0], corner=corner, note=note)

    def _naming_the_map(self, note: Words, canvas: Canvas) -> Words:
        """A chart's note with the line that the map shows: by its label, or in less room by its sample."""
        front, start = self.lines[0], [*note, " " if note else "", "map: "]
        named: Words = [*start, (front.label, front.role)]
        return named if canvas.measure(named) + NOTE_MARGIN <= canvas.width else [*start, front.sample[0]]

    def _columns(self, rows: Sequence[tuple[Line, Point]], *, with_loads: bool = False) -> list[Column]:
        first, *others = figure_columns(self.result, rows, with_loads=with_loads)
        at = f"at G = {load_text(rows[0][1].load)}" if self.picture == "loads" and not with_loads else ""
        at = "simulated" if self.picture == "balance" else at  # and not read off the load line
        moving = "" if self._is_settled(rows) else f"{MOVING} {'moving' if at else 'still moving'}"
        return [first._replace(header="  ".join(filter(None, (at, moving)))), *others]

    def draw(self, canvas: Canvas, corner: Words = "") -> None:
        rows = self._rows[: max(canvas.height // 3 - 1, 2)]
        canvas, table = canvas.split_rows(-1 - len(rows))
        columns = self._columns(rows)
        fits = natural_width(table, [column for column in columns if column.spare <= 1]) <= table.width - 2
        draw_table(table.padded(), columns if fits else without_intervals(columns))
        canvas, text = canvas.split_rows(-2 if canvas.height < 24 else -3)
        said, text = self.sentences(), text.padded()
        while len(said) > 1 and text.rows_for(" ".join(said)) > text.height:
            said.pop()
        if sum(map(text.rows_for, said)) <= text.height:  # apart, they hold still while frames play
            reduce(lambda y, sentence: text.paragraph(sentence, y=y), said, 0)
        else:
            text.paragraph(" ".join(said))
        self._draw_pictures(draw_key(canvas, self._key()), corner)

    def draw_large(self, canvas: Canvas) -> None:
        items: list[Words] = [line.sample for line in self.lines]
        if self.picture in ("time", "delays"):
            items = samples_with_losses(self.result, self._rows)
        together = sum(canvas.measure(item) + 3 for item in (*items, *self._key())) <= canvas.width + 2
        canvas = (
            draw_key(canvas, [*items, *self._key()]) if together else draw_key(draw_key(canvas, items), self._key())
        )
        self._draw_pictures(canvas)

    def charts(self) -> list[Chart | MapChart]:
        if self.picture == "loads":
            return [*on_paper.against_the_load(self.result, self.lines, self.metric)]
        drawn = [replace(chart, cursor=None) for chart in self._charts]
        if self.picture == "time":
            return on_paper.of_run_1(self.result, self.lines, drawn, self._map)
        return [on_paper.with_losses(self.result, self.lines, drawn[0]) if self.picture == "delays" else drawn[0]]

    def report(self) -> Report:
        return traffic_report(self.result)

    def table(self) -> Table:
        """The table of figures, made without the report, whose history may have millions of rows."""
        return self.result.table()

    def print_on(self, out: Printout) -> None:
        setups, scenario = self.result.request.setups, self.result.scenario
        varied = [ARRIVALS, *(key for setup in setups for key in setup.scenario.differences(scenario))]
        out.heading(scenario.title, summary(scenario, "seed", varied=varied, with_units=True))
        out.paragraph(
            shared_rule(self.result.request, "load", "devices", "attempts", "retry", "backoff", "burst", "frames"),
            "dim",
        )
        block = out.block(CHART_ROWS)
        by_load = self.picture == "loads" and len(self.lines[0].points) <= MOST_LISTED_LOADS
        rows = [(line, point) for line in self.lines for point in line.points] if by_load else self._rows
        self._draw_pictures(draw_key(block, self._key()), self.status(False))
        out.paragraph(" ".join(self.sentences()))
        columns, groups = self._columns(rows, with_loads=by_load), list[list[Column]]()
        for column in columns[1 + by_load :]:  # a delay stays beside its loss
            groups.append([*groups.pop(), column] if column.header in ("delay", "delay, slots") else [column])
        out.tables(columns[: 1 + by_load], groups)
        notes = [NOTE]
        notes += [OF_BURSTS] if any(column.header == "recover" for column in columns) else []
        if not self._is_settled(rows):
            every = filter(None, (self.result.figures(point.case) for _, point in rows))
            longer = f": try --frames {more_frames(self._front.case.demand.frames, self.age)}"
            notes += [f"{MOVING} marks one that has not settled{'' if any(map(jams.can_jam, every)) else longer}."]
        out.paragraph(" ".join(notes), "dim")


def page_of(scene: Scene, results: Traffic) -> TrafficPage:
    """Traffic's page for a scene. Results of an earlier scene keep the picture that they are for."""
    view, asked, picture = scene[TrafficState], question(scene).request, shown_picture(scene)
    if bool(results.request.loads) != (picture == "loads"):
        picture = "loads" if results.request.loads else "time"
    old = replace(results.request, beside="") != replace(asked, beside="")
    return TrafficPage(results, picture, view.metric, view.cursor, load_of(setup_of(scene)), old)


def command_of(scene: Scene, reopen: Reopen) -> str:
    view, picture, (present, *kept) = scene[TrafficState], shown_picture(scene), setups_of(scene)
    by_load = picture == "loads"
    idle = {LOAD, *([DEVICES] if present.scenario.has_units else [])} if by_load else set()
    options = stated_options(view, [key for key in RULE.values() if key not in idle])
    if by_load:
        options += [LOADS.option, series_text(loads_of(scene)), *stated_options(view, [FIGURE])]
    else:
        options += repeated(TRAFFIC_PICTURE.option, {picture} - {"time"})
        options += [FRAME.option, str(min(view.cursor, view.rule.frames))] if view.cursor else []
    options += repeated("--decoder", view.decoders if view.decoders != TrafficState.decoders else ())
    for setup in kept:
        pairs = spelled_changes(of_traffic(setup.scenario), of_traffic(present.scenario), scene)
        pairs += [
            (key, key.kind.write(getattr(setup.rule, key.name)))
            for key in setup.differences(present)
            if key not in idle
        ]
        options += repeated("--compare", [" ".join(spelled_pair(*pair) for pair in pairs)] if pairs else [])
    return command_line(["traffic"], scene, of_traffic(present.scenario), *options)
