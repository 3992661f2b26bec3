"""A copy of what the terminal shows, so that only the cells that changed are sent.

Textual repaints whole lines and restates both colours for every run of text, which is too much for a slow line.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len

from aloha_tui.display.cells.words import clusters

_MOVE = r"\x1b\[(\d+);(\d+)H"
_TOKEN = re.compile(rf"{_MOVE}|\x1b\[([\d;]*)m|([^\x1b\n]+)|(\n)")
_PAINTING = re.compile(rf"{_MOVE}(?:\x1b\[[\d;]*[Hm]|[^\x1b]++)*+")
_CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
_PLAIN_OR_BOLD = {"", ";1"}


class Pen(NamedTuple):
    attributes: str = ""
    ink: str = "39"
    paper: str = "49"


@lru_cache(maxsize=4096)
def _pen(codes: str) -> Pen:
    pen = Pen()
    for code in _CODE.findall(codes):
        if re.match(r"[39]\d", code):
            pen = pen._replace(ink=code)
        elif re.match(r"(4|10)\d", code):
            pen = pen._replace(paper=code)
        elif code != "0":
            pen = pen._replace(attributes=f"{pen.attributes};{code}")
    return pen


@lru_cache(maxsize=4096)
def _for_spaces(pen: Pen) -> Pen:
    """Reduce a style to what shows on a space: its background, unless it is reversed or underlined."""
    return Pen(paper=pen.paper) if pen.attributes in _PLAIN_OR_BOLD else pen


def _change(old: Pen | None, new: Pen) -> str:
    if old is None or not ({old.attributes, new.attributes} <= _PLAIN_OR_BOLD or old.attributes == new.attributes):
        codes = ["0" + new.attributes, *(code for code in new[1:] if code not in Pen())]
    else:
        weight = [] if old.attributes == new.attributes else ["1" if new.attributes else "22"]
        codes = weight + [code for code, before in zip(new[1:], old[1:], strict=True) if code != before]
    return f"\x1b[{';'.join(codes)}m" if codes else ""


Cell = tuple[str, Pen]


def _writes(held: Pen | None, cell: Cell) -> bool:
    return held is not None and cell[1] == (_for_spaces(held) if cell[0] == " " else held)


class ScreenCopy:
    def __init__(self, columns: int, rows: int) -> None:
        self._cells: list[list[Cell | None]] = [[None] * columns for _ in range(rows)]

    def thinned(self, data: str) -> str:
        """Cut terminal output down to the cells that change on screen. Anything but a painting passes unchanged."""
        if not _PAINTING.fullmatch(data):
            return data
        return self._spelled(self._paint(data))

    def restated(self, row: int, columns: int) -> str:
        """The terminal output that puts back the start of a row, after something else was written there."""
        line = self._cells[row][:columns] if row < len(self._cells) else []
        return self._spelled({(row, x): cell for x, cell in enumerate(line) if cell})

    def _spelled(self, cells: dict[tuple[int, int], Cell]) -> str:
        sent: list[str] = []
        at: tuple[int, int] | None = None
        held: Pen | None = None
        for (y, x), (character, pen) in sorted(cells.items()):
            if not character:
                continue
            if at != (y, x):
                sent.append(self._skip(y, at[1], x, held) if at and at[0] == y else f"\x1b[{y + 1};{x + 1}H")
            if not _writes(held, (character, pen)):
                sent.append(_change(held, pen))
                held = pen
            sent.append(character)
            # Terminals disagree on the width of wide or marked letters, so the place is stated again after one.
            at = (y, x + 1) if len(character) == 1 and (character < "\u0300" or cell_len(character) == 1) else None
        return "".join(sent) + "\x1b[m" if sent else ""

    def _skip(self, y: int, start: int, end: int, held: Pen | None) -> str:
        """The output that moves the cursor over unchanged cells. Writing a few letters again is shorter than a move."""
        gap = self._cells[y][start:end]
        text = "".join(cell[0] for cell in gap if cell and cell[0].isascii() and _writes(held, cell))
        return text if len(text) == len(gap) < 4 else f"\x1b[{end - start}C"

    def _paint(self, data: str) -> dict[tuple[int, int], Cell]:
        changed: dict[tuple[int, int], Cell] = {}
        x = y = 0
        pen = Pen()
        for row, column, codes, text, newline in _TOKEN.findall(data):
            if row or newline:
                x, y = (int(column) - 1, int(row) - 1) if row else (0, y + 1)
            elif not text:
                pen = _pen(codes)
            elif y < len(self._cells):
                line, space = self._cells[y], (" ", _for_spaces(pen))
                for character, cells in clusters(text):
                    for part in (character, "")[:cells]:
                        cell = space if part == " " else (part, pen)
                        if x < len(line) and line[x] != cell:
                            line[x] = changed[y, x] = cell
                        x += 1
        return changed
