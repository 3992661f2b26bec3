"""A page of words: Markdown's headings, lists, emphasis and code. Anything else stays the text that it is."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.words import Span, wrapped

if TYPE_CHECKING:
    from markdown_it.token import Token

MOST_COLUMNS = 100
TOO_LONG = "more than fits…"
_TIMES = "\ue000"
"""Stands in for the * of a product such as a*b*c, which Markdown would take for emphasis."""
_EMPHASIS = {"strong": "bright bold", "em": "key"}


class TextLine(NamedTuple):
    words: list[Span]
    indent: int = 0
    bullet: str = ""
    """Stands just before the indent."""


@lru_cache(maxsize=16)
def lines_of(text: str) -> list[TextLine]:
    """Parse Markdown into styled lines with indents.

    Each line of the source stays one, and an empty one parts blocks.
    """
    from markdown_it import MarkdownIt

    parser = MarkdownIt("zero").enable(
        ["heading", "list", "emphasis", "backticks", "code", "fence", "newline", "escape"]
    )
    lines: list[TextLine] = []
    indents, bullet, role = [0], "", "text"
    for token in parser.parse(re.sub(r"(?<=[\w)])\*(?=[\w(])", _TIMES, text)):
        if lines and token.nesting >= 0 and token.level == 0:
            lines.append(TextLine([]))
        if token.type == "list_item_open":
            bullet = f"{token.info}. " if token.info else "• "
            indents.append(indents[-1] + len(bullet))
        elif token.type == "list_item_close":
            indents.pop()
        elif token.type.startswith("heading"):
            role = "accent bold" if token.nesting > 0 else "text"
        elif token.type == "inline":
            for words in _inline_lines(token.children or [], role):
                lines.append(TextLine(words, indents[-1], bullet))
                bullet = ""
        elif token.type in ("code_block", "fence"):
            rows = token.content.replace(_TIMES, "*").expandtabs(4).splitlines()
            lines += [TextLine([(row, "bright")], indents[-1] + 4) for row in rows]
    return lines


def _inline_lines(tokens: Sequence["Token"], role: str) -> Iterator[list[Span]]:
    words: list[Span] = []
    roles = [role]
    for token in tokens:
        if token.type.endswith("break"):
            yield words
            words = []
        elif token.nesting:
            roles = [*roles, _EMPHASIS[token.tag]] if token.nesting > 0 else roles[:-1]
        else:
            words.append((token.content.replace(_TIMES, "*"), "bright" if token.type == "code_inline" else roles[-1]))
    yield words


def draw_markdown(canvas: Canvas, text: str, sheet: int | None = None) -> bool:
    """Draw in the middle of the canvas, and return whether the text ends here.

    Where it does not fit, the empty lines go first. The rest is cut off, or goes on to further sheets, from 0.
    """
    lines = lines_of(text)
    widest = max((line.indent + canvas.measure(line.words) for line in lines), default=0)
    width = min(widest, canvas.width - 4, MOST_COLUMNS)
    area = canvas.part((canvas.width - width) // 2, 0, width)
    rows = [
        TextLine(words, indent, "" if number else bullet)
        for whole, indent, bullet in lines
        for number, words in enumerate(wrapped(whole, canvas.look, width - indent) if whole else [[]])
    ]
    rows = rows if len(rows) <= area.height else [row for row in rows if row.words]
    first = area.height * min(sheet, max(len(rows) - 1, 0) // area.height) if sheet else 0
    for y, (words, indent, bullet) in enumerate(rows[first:], max((area.height - len(rows)) // 2, 0)):
        area.write(indent - len(bullet), y, bullet, "accent")
        area.write(indent, y, words)
    ends_here = len(rows) - first <= area.height
    if not ends_here and sheet is None:
        canvas.write_right(canvas.height - 1, f" {TOO_LONG} ", "error")
    return ends_here
