"""Lines of cells as SVG for slides."""

from collections.abc import Iterable, Sequence
from html import escape

from rich.cells import cell_len
from rich.segment import Segment

from aloha_tui.display.cells import Look
from aloha_tui.display.export.shapes import WIDE, Text, shapes_of
from aloha_tui.text import printable

_FONTS = "'DejaVu Sans Mono', Menlo, Consolas, monospace"
_RULES = {
    "─": "m0 10h10",
    "│": "m5 0v20",
    "╭": "m10 10q-5 0-5 5v5",
    "╮": "m0 10q5 0 5 5v5",
    "╰": "m10 10q-5 0-5-5v-5",
    "╯": "m0 10q5 0 5-5v-5",
}


def svg_of(lines: Sequence[Iterable[Segment]], look: Look, title: str) -> str:
    shapes, ground = shapes_of(lines, look), look.colour("ground")
    width, height = shapes.width, shapes.height
    behind = [
        _path(
            (f"M{x:g} {y:g}h{w:g}v{h:g}h-{w:g}z" for x, y, w, h in rectangles),
            f'fill="{ink}" fill-opacity="{opacity:g}"',
        )
        for (ink, opacity), rectangles in shapes.patches.items()
    ]
    strokes = [
        *(
            _path((f"M{x:g} {y:g}h0" for x, y in dots), f'stroke="{ink}" stroke-width="3" stroke-linecap="round"')
            for ink, dots in shapes.dots.items()
        ),
        *(
            _path((f"M{x} {y}{_RULES[rule]}" for x, y, rule in rules), f'stroke="{ink}" fill="none"')
            for ink, rules in shapes.rules.items()
        ),
        *map(_text, shapes.texts),
    ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
            f'font-family="{_FONTS}" font-size="16.6" xml:space="preserve">',
            f"<title>{escape(printable(title), quote=False)}</title>",
            f'<rect width="{width}" height="{height}" fill="{ground}"/>',
            '<g shape-rendering="crispEdges">',
            *behind,
            "</g>",
            *strokes,
            "</svg>\n",
        ]
    )


def _path(moves: Iterable[str], paint: str) -> str:
    return f'<path d="{"".join(moves)}" {paint}/>'


def _text(text: Text) -> str:
    weight = ' font-weight="bold"' if text.bold else ""
    place = f'x="{text.x}" y="{text.y}" textLength="{cell_len(text.words) * WIDE}"'
    return f'<text {place} fill="{text.ink}"{weight}>{escape(text.words, quote=False)}</text>'
