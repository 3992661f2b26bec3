"""What every map of the square has: its cells, a scale, and the names of stations."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from aloha_tui.display.cells import Canvas, Cell, Span
from aloha_tui.display.cells.strokes import Dot
from aloha_tui.model.places.square import Point


@dataclass(frozen=True)
class Projection:
    """The mapping between the square and the map's cells.

    It has twice as many columns as rows, and takes the clicks.
    """

    rows: int

    def dot(self, place: Point) -> Dot:
        side = 4 * self.rows
        return min((place.x + 0.5) * side, side - 1e-6), min((0.5 - place.y) * side, side - 1e-6)

    def cell(self, place: Point) -> Cell:
        x, y = self.dot(place)
        return int(x // 2), int(y // 4)

    def place(self, column: int, row: int) -> Point:
        return Point((column + 0.5) / (2 * self.rows) - 0.5, 0.5 - (row + 0.5) / self.rows)


def scale_bar(side_km: float, columns: int) -> Span:
    decade = 10 ** math.floor(math.log10(side_km / 3))
    length = max(digit * decade for digit in (1, 2, 5) if digit * decade <= side_km / 3 * 1.000001)
    return f"├{'─' * (round(length / side_km * columns) - 1)}┤ {length:g} km", "text"


class Name(NamedTuple):
    text: str
    cell: Cell
    target: object
    beside: int = 1
    """Columns that the station's own mark takes."""


def draw_names(area: Canvas, names: Iterable[Name], taken: set[Cell], room: int) -> None:
    """Write as many names as find a place that touches their own station and no other, in up to `room` cells."""
    names = list(names)
    stations = {name.cell for name in names}
    for text, (x, y), target, beside in names:
        width = area.measure(text)
        for left, row in ((x + beside, y), (x - width, y), (x - width // 2, y + 1), (x - width // 2, y - 1)):
            cells, ends = (
                {(column, row) for column in range(left, left + width)},
                {(left - 1, row), (left + width, row)},
            )
            around = ends | {(column, row + step) for column, _ in cells for step in (-1, 1)}
            fits = 0 < width <= room and 0 <= left <= area.width - width and 0 <= row < area.height
            if fits and not cells & taken and around & stations <= {(x, y)}:
                area.write(left, row, text, "station", target=target)
                taken |= cells | ends
                room -= width
                break
