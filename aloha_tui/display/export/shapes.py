"""Lines of cells as shapes and text. Dots and blocks become shapes, so that they look the same with any font."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment

from aloha_tui.display.cells import Look
from aloha_tui.display.cells.glyphs import DOT_BITS
from aloha_tui.display.cells.words import clusters

WIDE, HIGH = 10, 20
"""A cell's size."""
_RULES = "─│╭╮╰╯"
# The top, the height and the opacity of what a block fills.
_BLOCKS = {"▀": (0.0, 0.5, 1.0), **{block: (1 - n / 8, n / 8, 1.0) for n, block in enumerate("▁▂▃▄▅▆▇█", 1)}}
_BLOCKS |= {shade: (0.0, 1.0, n / 4) for n, shade in enumerate("░▒▓", 1)}


class Text(NamedTuple):
    x: int
    y: int
    words: str
    ink: str
    bold: bool


class Shapes:
    """Shapes by their colour, from the bottom layer up."""

    def __init__(self, rows: int) -> None:
        self.width, self.height = 0, rows * HIGH
        self.patches: dict[tuple[str, float], list[tuple[float, float, float, float]]] = defaultdict(list)
        self.dots: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self.rules: dict[str, list[tuple[int, int, str]]] = defaultdict(list)
        self.texts: list[Text] = []

    def add(self, x: int, y: int, text: str, ink: str, paper: str | None, bold: bool) -> None:
        for kind, group in groupby(text, _kind):
            run = "".join(group)
            # Browsers run several spaces together, so each piece between them is placed by itself.
            for words in re.finditer(r"\S+(?: \S+)*", run) if kind == "text" else ():
                self.texts.append(Text(x + cell_len(run[: words.start()]) * WIDE, y + 15, words[0], ink, bold))
            for character, cells in clusters(run):
                left, x = x, x + cells * WIDE
                top, height, opacity = _BLOCKS.get(character, (0.0, 0.0, 1.0))
                if height:
                    self.patches[ink, opacity].append((left, y + top * HIGH, WIDE, height * HIGH))
                if kind == "rule":
                    self.rules[ink].append((left, y, character))
                elif kind == "dots":
                    self.dots[ink] += [
                        (left + 2.5 + 5 * across, y + 2.5 + 5 * down)
                        for down, bits in enumerate(DOT_BITS)
                        for across, bit in enumerate(bits)
                        if ord(character) & bit
                    ]
                if paper and height < 1:  # only what the block leaves, so that the order of colours is of no account
                    self.patches[paper, 1].append(
                        (left, y + (height * HIGH if top == 0 else 0), WIDE * cells, (1 - height) * HIGH)
                    )
        self.width = max(self.width, x)


def _kind(character: str) -> str:
    if "\u2800" <= character <= "\u28ff":
        return "dots"
    return "rule" if character in _RULES else "block" if character in _BLOCKS else "text"


def shapes_of(lines: Sequence[Iterable[Segment]], look: Look) -> Shapes:
    shapes, ground = Shapes(len(lines)), look.colour("ground")
    for row, line in enumerate(lines):
        x, y = 0, row * HIGH
        for text, style, _ in line:
            ink = style.color.get_truecolor().hex if style and style.color else look.colour("text")
            paper = style.bgcolor.get_truecolor().hex if style and style.bgcolor else ground
            ink, paper = (paper, ink) if style and style.reverse else (ink, paper)
            shapes.add(x, y, text, ink, paper if paper != ground else None, bool(style and style.bold))
            if style and style.underline:
                shapes.patches[ink, 1].append((x, y + HIGH - 2, cell_len(text) * WIDE, 1))
            x += cell_len(text) * WIDE
    return shapes
