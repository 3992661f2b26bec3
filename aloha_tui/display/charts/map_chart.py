"""A share in each place of the square, with the stations. Described once, for the terminal and for paper."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len

from aloha_tui.display.cells import Canvas, Span, Words
from aloha_tui.display.cells.strokes import Strokes
from aloha_tui.display.charts.projection import Name, Projection, draw_names, scale_bar
from aloha_tui.model.editing import Node
from aloha_tui.model.places.square import Point
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.loss_map import Counts

FINE = 0.05
_STEPS = ((0.5, "▓"), (0.2, "▒"), (FINE, "░"))
FAR, PARTLY_FAR, LESS = "×", "/", "−"


MOST_LABELS = 200
_LETTER, _LINE, _GAP = 0.03, 0.045, 0.02
"""A label's letter, its line and its distance from its mark, as shares of the side of a map on paper."""


class Label(NamedTuple):
    """Words beside a mark on a map on paper."""

    text: str
    place: Point
    to_the_right: bool

    @property
    def span(self) -> tuple[float, float]:
        x, near, far = self.place.x, _GAP, _GAP + _LETTER * cell_len(self.text)
        return (x + near, x + far) if self.to_the_right else (x - far, x - near)

    def is_clear_of(self, marks: Floats, others: Sequence["Label"]) -> bool:
        """Whether it lies on the square, covers no other label, and has no mark but its own close by."""
        (left, right), y = self.span, self.place.y
        close = (marks[:, 0] > left - 3 * _GAP) & (marks[:, 0] < right + 3 * _GAP) & (abs(marks[:, 1] - y) < _LINE)
        covers = any(abs(one.place.y - y) < _LINE and one.span[0] < right and left < one.span[1] for one in others)
        return left >= -0.5 and right <= 0.5 and close.sum() == 1 and not covers


@dataclass(frozen=True)
class MapChart:
    far_label: ClassVar[str] = "loses 5%+, mainly uncovered"
    unit: ClassVar[str] = "% of users"

    title: str
    offered: Counts
    counted: Counts
    """The users lost, or else gained, by row from the bottom and by column."""
    uncovered: Counts | None
    """The uncovered users, or None where gains are shown."""
    stations: tuple[Point, ...] = ()
    names: tuple[str, ...] = ()
    advised: tuple[Point, ...] = ()
    side_km: float | None = None
    cursor: Point | None = None
    held: int | None = None
    radius: float = 0
    advice: str = "advised"
    """What a figure's legend says of the advised places."""

    @property
    def short_title(self) -> str:
        return "Gain" if self.signed else "Lost"

    @property
    def shares(self) -> Floats:
        """The counted share of the users in each cell, or NaN where nobody stands."""
        return np.where(self.offered > 0, self.counted / np.maximum(self.offered, 1), np.nan)

    @property
    def far(self) -> NDArray[np.bool_]:
        """Which cells lose a notable share of their users, mostly because those are uncovered."""
        return (self.shares >= FINE) & (2 * (0 if self.uncovered is None else self.uncovered) > np.abs(self.counted))

    @property
    def far_places(self) -> Floats:
        return (np.argwhere(self.far)[:, ::-1] + 0.5) / len(self.offered) - 0.5

    @property
    def signed(self) -> bool:
        """Whether it shows a gain, in points, and not a loss."""
        return self.uncovered is None

    @property
    def percent_range(self) -> tuple[float, float]:
        """The ends of a figure's scale. A gain's has zero in its middle."""
        top = max(100 * float(np.abs(np.nan_to_num(self.shares)).max()), 1)
        return -top if self.signed else 0, top

    @property
    def labels(self) -> list[Label]:
        """For a figure: the advice, and each name that can stand nearer to its own station than to any other."""
        marks = np.array([*self.stations, *self.advised]).reshape(-1, 2)
        advice = [(f"+{number}", place) for number, place in enumerate(self.advised, 1)]
        placed: list[Label] = []
        for index, (text, place) in enumerate([*advice, *zip(self.names[:MOST_LABELS], self.stations, strict=False)]):
            sides = [Label(text, place, to_the_right) for to_the_right in (True, False)]
            free = [label for label in sides if text and label.is_clear_of(marks, placed)]
            placed += free[:1] or ([sides[place.x > 0.4]] if index < len(advice) else [])
        return placed

    def resampled(self, rows: int, columns: int) -> "MapChart":
        """The map with other numbers of rows and columns.

        Counts are merged or repeated, so each share is one of real users.
        """

        def fitted(counts: Counts) -> Counts:
            for axis, length in enumerate((rows, columns)):
                starts = (np.arange(length) + 0.5 * (length > len(self.offered))) * len(self.offered) / length
                counts = np.add.reduceat(counts, (starts + 0.5 * (length < len(self.offered))).astype(int), axis)
            return counts

        uncovered = None if self.uncovered is None else fitted(self.uncovered)
        return replace(self, offered=fitted(self.offered), counted=fitted(self.counted), uncovered=uncovered)

    def key(self) -> list[Words]:
        role, word, unit = ("collected", "points", "") if self.signed else ("stuck", "stuck", "%")
        shades = [part for least, mark in _STEPS[::-1] for part in ((mark, role), f" {100 * least:g}{unit}+ ")]
        lines: list[Words] = [[f"{word} ", *shades]]
        if self.far.any():
            lines.append(["uncovered ", (PARTLY_FAR, "exchange"), f" {FINE:.0%}+ ", (FAR, "exchange"), " 50%+"])
        if (self.shares <= -FINE).any():
            lines.append([(LESS, "exchange"), f" worse by {100 * FINE:g} points or more"])
        nobody = "  blank: no users" if (self.offered == 0).any() else ""
        return [*lines, [self._fine, f" {'within' if self.signed else 'under'} {100 * FINE:g}{unit}{nobody}"]]

    @property
    def _fine(self) -> Span:
        return "·", "dim" if self.signed else "collected"

    def mark(self, share: float, far: bool) -> Span:
        if far or share <= -FINE:
            return LESS if share < 0 else FAR if share >= 0.5 else PARTLY_FAR, "exchange"
        role = "collected" if self.signed else "stuck"
        return next(
            ((mark, role) for least, mark in _STEPS if share >= least), (" ", "text") if share != share else self._fine
        )

    def mark_at(self, place: Point) -> Span:
        row, column = (int((along + 0.5) * len(self.offered)) for along in (place.y, place.x))
        return self.mark(self.shares[row, column], self.far[row, column])


def draw_map_chart(canvas: Canvas, chart: MapChart) -> list[Words]:
    """Draw the map, and return the entries of its key, which stands beside it."""
    rows = min(canvas.height - 2, (canvas.width - 2) // 2)
    if rows < 2:
        return []
    scale = [scale_bar(chart.side_km, 2 * rows)] if chart.side_km else ""
    foot: Words = [("■", "station"), " station"] if chart.stations else "stations vary by run"
    title = chart.title if canvas.measure(chart.title) <= 2 * rows - 4 else chart.short_title
    crowded = canvas.measure(scale) + canvas.measure(foot) + (8 if scale else 4) > 2 * rows
    area = canvas.part(0, 0, 2 * rows + 2, rows + 2).box(title, foot_left=scale, foot="" if crowded else foot)
    area.aim(projection := Projection(rows))
    shown = chart.resampled(rows, 2 * rows)
    for y, line in enumerate(zip(shown.shares[::-1].tolist(), shown.far[::-1].tolist(), strict=True)):
        for x, (share, far) in enumerate(zip(*line, strict=True)):
            mark, role = chart.mark(share, far)
            area.put(x, y, area.look.spell(mark), role)
    if chart.held:
        reach = Strokes(area.width, area.height)
        reach.circle(projection.dot(chart.stations[chart.held - 1]), chart.radius * 4 * rows, spacing=1.2)
        area.dots(reach.cells, "lit", light=True)
    cells = [projection.cell(place) for place in chart.stations[: area.width * area.height]]
    labels = {projection.cell(place): f"+{number}" for number, place in enumerate(chart.advised, 1)}
    # A name may cover only what is fine, or empty.
    poor = {(x, rows - 1 - y) for y, x in np.argwhere(np.abs(shown.shares) >= 0.2).tolist()}
    names = (Name(name, cell, Node("B", n)) for n, (name, cell) in enumerate(zip(chart.names, cells, strict=False), 1))
    placed = [(min(x, area.width - len(label)), y, label) for (x, y), label in labels.items()]
    advised = {(x + at, y) for x, y, label in placed for at in range(len(label))}
    draw_names(area, names, {*cells, *poor, *advised}, area.width * area.height // 10)
    if chart.cursor:
        x, y = projection.cell(chart.cursor)
        x = min(max(x, 1), area.width - 2)  # both brackets stay on the map
        mark, role = chart.mark_at(chart.cursor)  # a small map merges cells, but the reading is of one
        area.put(x, y, area.look.spell(mark), role)
        area.write(x - 1, y, "[", "bright bold")
        area.write(x + len(labels.get((x, y), "■")), y, "]", "bright bold")
    for number, cell in enumerate(cells if len(chart.stations) * 4 <= area.width * area.height else (), 1):
        area.write(*cell, "■", "station", target=Node("B", number))
    for x, y, label in placed:
        area.write(x, y, label, "accent bold reverse")
    if chart.held:
        area.write(
            *projection.cell(chart.stations[chart.held - 1]), "■", "lit bold reverse", target=Node("B", chart.held)
        )
    return [*chart.key(), *([foot] if crowded else [])]
