"""A command's text: pictures, tables and paragraphs, one under the other."""

from collections.abc import Iterator, Sequence

from rich.segment import Segment

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.cells.table import Column, draw_table, natural_width
from aloha_tui.display.cells.words import Words


class Printout:
    def __init__(self, width: int, look: Look) -> None:
        self.width, self.look = width, look
        self._blocks: list[Canvas] = []

    def block(self, rows: int, width: int | None = None) -> Canvas:
        self._blocks.append(Canvas(width or self.width, rows, self.look))
        return self._blocks[-1]

    def paragraph(self, words: Words, role: str = "text", *, indent: int = 0) -> None:
        rows = Canvas(self.width - indent, 0, self.look).rows_for(words)
        self.block(rows).part(indent).paragraph(words, role)

    def heading(self, title: str, facts: str) -> None:
        if title:
            self.paragraph(title, "bright bold")
        self.paragraph(facts, "dim")

    def has_room_for(self, columns: Sequence[Column]) -> bool:
        return natural_width(Canvas(0, 0, self.look), columns) <= self.width

    def table(self, columns: Sequence[Column]) -> None:
        """Print a table whole. If it is wide, the lines get long, and nothing is cut."""
        width = max(natural_width(Canvas(0, 0, self.look), columns), self.width)
        draw_table(self.block(1 + len(columns[0].cells), width), columns)

    def tables(self, first: Sequence[Column], groups: Sequence[Sequence[Column]]) -> None:
        """Print a wide table in parts that fit. Each begins with the `first` columns, and no group is parted."""
        parts = [[*first, *groups[0]]]
        for group in groups[1:]:
            if self.has_room_for([*parts[-1], *group]):
                parts[-1] += group
            else:
                parts.append([*first, *group])
        for part in parts:
            self.block(1)
            self.table(part)

    def extend(self, other: "Printout") -> None:
        self._blocks += other._blocks

    @property
    def height(self) -> int:
        return sum(block.height for block in self._blocks)

    def draw_on(self, canvas: Canvas) -> None:
        y = 0
        for block in self._blocks:
            canvas.paste(block, y)
            y += block.height

    def plain(self) -> str:
        return "".join(block.plain() + "\n" for block in self._blocks)

    def segments(self) -> Iterator[Segment]:
        for block in self._blocks:
            for *line, last in block.lines():
                yield from (*line, Segment(last.text.rstrip(), last.style), Segment.line())
