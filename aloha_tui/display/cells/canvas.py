"""The sheet of character cells that every picture is drawn on."""

import copy
from collections.abc import Iterator, Mapping

from rich.segment import Segment

from aloha_tui.display.cells.glyphs import dot_glyph
from aloha_tui.display.cells.look import Look
from aloha_tui.display.cells.words import Words, clipped, clusters, spans, width_of, wrapped

Cell = tuple[int, int]


class Canvas:
    """A grid of character cells to draw on. Drawing outside it does nothing. A cell can carry a target for clicks."""

    def __init__(self, width: int, height: int, look: Look) -> None:
        self.look = look
        self.left = self.top = 0
        self.width, self.height = max(width, 0), max(height, 0)
        self._characters = [[" "] * self.width for _ in range(self.height)]
        self._roles = [["text"] * self.width for _ in range(self.height)]
        self._areas: list[tuple[int, int, int, int, object]] = []

    def part(self, x: int = 0, y: int = 0, width: int | None = None, height: int | None = None) -> "Canvas":
        """A rectangle of this canvas, on the same cells. Without a width or height it reaches to the edge."""
        part = copy.copy(self)
        x, y = min(max(x, 0), self.width), min(max(y, 0), self.height)
        part.left, part.top = self.left + x, self.top + y
        part.width = max(min(self.width - x, self.width if width is None else width), 0)
        part.height = max(min(self.height - y, self.height if height is None else height), 0)
        return part

    def split_rows(self, first: int) -> tuple["Canvas", "Canvas"]:
        """The first rows and the rest. A negative number counts from the bottom."""
        first = max(first + self.height, 0) if first < 0 else first
        return self.part(height=first), self.part(y=first)

    def split_columns(self, first: int) -> tuple["Canvas", "Canvas"]:
        first = max(first + self.width, 0) if first < 0 else first
        return self.part(width=first), self.part(x=first)

    def split_off(self, words: Words, least: int) -> tuple["Canvas", "Canvas"]:
        """Split off rows at the bottom for some words: at least so many, and at most half.

        Return the room above, and those.
        """
        above, below = self.split_rows(-max(min(self.padded().rows_for(words), self.height // 2), least))
        return above, below.padded()

    def padded(self) -> "Canvas":
        """This part of the canvas without its first and last column."""
        return self.part(1, 0, self.width - 2)

    def put(self, x: int, y: int, character: str, role: str) -> None:
        """Set one cell to a character that is already in this look's glyphs."""
        if 0 <= x < self.width and 0 <= y < self.height:
            row, column = self._characters[self.top + y], self.left + x
            if character and not row[column]:  # the right half of a wide character
                row[column - 1] = " "
            if column + 1 < len(row) and not row[column + 1]:
                row[column + 1] = " "
            row[column], self._roles[self.top + y][column] = character, role

    def write(self, x: int, y: int, words: Words, role: str = "text", *, target: object = None) -> int:
        """Write on one line, and return the column after the last character."""
        start = x
        for text, span_role in spans(words, self.look, role):
            for character, cells in clusters(text):
                if cells == 1 or (cells == 2 and 0 <= x < self.width - 1):
                    self.put(x, y, character, span_role)
                    if cells == 2:
                        self.put(x + 1, y, "", span_role)
                elif not cells and start < x <= self.width and 0 <= y < self.height:  # a mark in a piece of its own
                    row, column = self._characters[self.top + y], self.left + x - 1
                    row[column if row[column] else column - 1] += character
                x += cells
        if target is not None:
            self.part(start, y, x - start, 1).aim(target)
        return x

    def write_right(self, y: int, words: Words, role: str = "text", *, target: object = None) -> None:
        self.write(self.width - self.measure(words), y, words, role, target=target)

    def write_line(self, y: int, words: Words, role: str = "text") -> int:
        """Write from the left edge, ending in an ellipsis if the line is too short."""
        return self.write(0, y, clipped(words, self.look, self.width, role))

    def paragraph(self, words: Words, role: str = "text", *, y: int = 0) -> int:
        """Write wrapped text, and return the row after it."""
        lines = wrapped(words, self.look, self.width, role)
        room = self.height - y
        if 0 < room < len(lines):
            lines[room - 1 :] = [clipped([*lines[room - 1], *lines[room]], self.look, self.width)]
        for row, line in enumerate(lines, y):
            self.write(0, row, line)
        return y + len(lines)

    def note(self, text: str) -> None:
        """Write a dim sentence in the middle, in place of a picture."""
        lines = wrapped(text, self.look, min(self.width, 64), "dim")
        for row, line in enumerate(lines, max((self.height - len(lines)) // 2, 0)):
            self.write(max((self.width - self.measure(line)) // 2, 0), row, line)

    def measure(self, words: Words) -> int:
        return width_of(words, self.look)

    def rows_for(self, words: Words) -> int:
        return len(wrapped(words, self.look, self.width))

    def first_that_fits(self, *choices: Words) -> Words:
        return next((words for words in choices if self.measure(words) <= self.width), choices[-1])

    def dots(self, cells: Mapping[Cell, int], role: str, *, light: bool = False) -> None:
        """Draw cells of braille bits in this look's glyphs."""
        for (x, y), bits in cells.items():
            self.put(x, y, dot_glyph(bits, self.look.glyphs, light=light), role)

    def box(
        self, title: Words = "", *, corner: Words = "", foot: Words = "", foot_left: Words = "", border: str = "faint"
    ) -> "Canvas":
        """Draw a border with labels in it, and return the inside. Labels that find no room are left out."""
        rule = "─" * (self.width - 2)
        self.write(0, 0, f"╭{rule}╮", border)
        self.write(0, self.height - 1, f"╰{rule}╯", border)
        side = self.look.spell("│")
        for y in range(1, self.height - 1):
            self.put(0, y, side, border)
            self.put(self.width - 1, y, side, border)
        for y, left, right in ((0, title, corner), (self.height - 1, foot_left, foot)):
            end = self.write(2, y, [" ", *clipped(left, self.look, self.width - 6, "dim"), " "]) if left else 1
            if right and (x := self.width - self.measure(right) - 4) > end:
                self.write(x, y, [" ", *spans(right, self.look, "dim"), " "])
        return self.part(1, 1, self.width - 2, self.height - 2)

    def highlight(self) -> None:
        """Highlight all cells of this canvas, to show it as chosen."""
        for roles in self._roles[self.top : self.top + self.height]:
            roles[self.left : self.left + self.width] = ["accent bold reverse"] * self.width

    def paste(self, other: "Canvas", y: int) -> None:
        """Copy a whole canvas here, from this row on."""
        for row, (characters, roles) in enumerate(zip(other._characters, other._roles, strict=True), y):
            for x, (character, role) in enumerate(zip(characters, roles, strict=True)):
                self.put(x, row, character, role)

    def aim(self, target: object) -> None:
        """Make this whole canvas a target for clicks. Later targets lie on top."""
        self._areas.append((self.left, self.top, self.width, self.height, target))

    def targets_at(self, x: int, y: int) -> Iterator[tuple[object, int, int]]:
        """What lies at a cell, topmost first, each with the cell's position inside it."""
        for left, top, width, height, target in reversed(self._areas):
            if 0 <= x - left < width and 0 <= y - top < height:
                yield target, x - left, y - top

    def lines(self) -> list[list[Segment]]:
        """The canvas as lines of styled segments.

        Spaces join the run before them where that looks the same, to save bytes.
        """
        lines = []
        for characters, roles in zip(self._characters, self._roles, strict=True):
            runs: list[tuple[list[str], str]] = []
            for character, role in zip(characters, roles, strict=True):
                if runs and (role == runs[-1][1] or (character == " " and _bare(role) and _bare(runs[-1][1]))):
                    runs[-1][0].append(character)
                else:
                    runs.append(([character], role))
            lines.append([Segment("".join(run), self.look.style(role)) for run, role in runs])
        return lines

    def plain(self) -> str:
        return "\n".join("".join(row).rstrip() for row in self._characters)


def _bare(role: str) -> bool:
    return "reverse" not in role and "underline" not in role and " on " not in role
