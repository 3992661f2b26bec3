"""Lines and circles in dots, two across and four down in each cell, which makes a dot square."""

import math
from collections.abc import Iterator

from aloha_tui.display.cells.canvas import Cell
from aloha_tui.display.cells.glyphs import DOT_BITS

Dot = tuple[float, float]


class Strokes:
    def __init__(self, columns: int, rows: int, *, wrap: bool = False) -> None:
        self.width, self.height, self.wrap = 2 * columns, 4 * rows, wrap
        self.cells: dict[Cell, int] = {}

    def dot(self, x: float, y: float) -> None:
        column, row = math.floor(x), math.floor(y)
        if self.wrap and self.width and self.height:
            column, row = column % self.width, row % self.height
        if 0 <= column < self.width and 0 <= row < self.height:
            cell = (column // 2, row // 4)
            self.cells[cell] = self.cells.get(cell, 0) | DOT_BITS[row % 4][column % 2]

    def line(self, start: Dot, end: Dot, *, spacing: int = 1) -> None:
        (x, y), (dx, dy) = start, (end[0] - start[0], end[1] - start[1])
        steps = max(math.ceil(max(abs(dx), abs(dy))), 1)
        for step in range(0, steps + 1, spacing):
            self.dot(x + dx * step / steps, y + dy * step / steps)

    def circle(self, centre: Dot, radius: float, *, spacing: float) -> None:
        if radius > self.width + self.height:
            return
        count = max(round(2 * math.pi * radius / spacing), 8)
        for step in range(count):
            dx, dy = radius * math.cos(2 * math.pi * step / count), radius * math.sin(2 * math.pi * step / count)
            # On a torus, what lies more than half way round is nearer from the other side, and so no edge.
            if not self.wrap or (abs(dx) <= self.width / 2 and abs(dy) <= self.height / 2):
                self.dot(centre[0] + dx, centre[1] + dy)


def slanted(top: int, bottom: int, rows: int) -> Iterator[tuple[int, int, str]]:
    """A line from one column down to another as (x, y, character), for glyphs without dots."""
    slope = (bottom - top) / max(rows, 1)
    for y in range(rows):
        first, middle, last = (round(top + slope * (y + part)) for part in (0, 0.5, 1))
        if abs(slope) < 2:
            yield middle, y, "|" if first == last else "\\" if slope > 0 else "/"
        else:
            step = 1 if slope > 0 else -1
            yield from ((x, y, "_") for x in range(first + step, last, step))
            yield first, y, "\\" if slope > 0 else "/"
