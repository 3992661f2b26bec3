"""Tables that give up their least important columns when the room is short."""

from collections.abc import Sequence
from typing import NamedTuple

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.words import Words, clipped


class Column(NamedTuple):
    header: str
    cells: Sequence[Words]
    spare: int = 0
    """Columns go in falling order of this number. Those with 0 stay, and the widest of them is cut instead."""
    at_least: int = 0
    """A width that keeps the table still while its numbers change."""


def _widths(canvas: Canvas, columns: Sequence[Column]) -> list[int]:
    return [max(column.at_least, *map(canvas.measure, (column.header, *column.cells))) for column in columns]


def natural_width(canvas: Canvas, columns: Sequence[Column]) -> int:
    return sum(_widths(canvas, columns)) + 2 * (len(columns) - 1)


def draw_table(canvas: Canvas, columns: Sequence[Column], *, targets: Sequence[object] = ()) -> None:
    kept = list(columns)
    widths = _widths(canvas, kept)
    while (excess := sum(widths) + 2 * (len(kept) - 1) - canvas.width) > 0:
        least = max(range(len(kept)), key=lambda index: kept[index].spare)
        if not kept[least].spare:
            widths[widths.index(max(widths))] -= excess
            break
        del kept[least], widths[least]
    gap = min(max((canvas.width - sum(widths)) // max(len(kept) - 1, 1), 2), max(canvas.width // 12 - 2, 4))
    x = 0
    for column, width in zip(kept, widths, strict=True):
        canvas.write(x, 0, clipped(column.header, canvas.look, width, "dim"))
        for y, cell in enumerate(column.cells, 1):
            canvas.write(x, y, clipped(cell, canvas.look, width))
        x += width + gap
    for y, target in enumerate(targets, 1):
        canvas.part(0, y, x, 1).aim(target)
