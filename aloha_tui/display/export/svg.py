"""Lines of cells as SVG for slides. Dots and blocks become shapes, so that it looks the same with any font."""

from collections.abc import Iterable, Sequence
from xml.sax.saxutils import escape

from rich.cells import cell_len
from rich.segment import Segment

from aloha_tui.display.cells.glyphs import DOT_BITS
from aloha_tui.display.cells.look import Look
from aloha_tui.model.phrases import printable

WIDE, HIGH = 10, 20
_FONTS = "'DejaVu Sans Mono', Menlo, Consolas, monospace"
_BLOCKS = {"▀": (0.0, 0.5), **{block: (1 - n / 8, n / 8) for n, block in enumerate("▁▂▃▄▅▆▇█", 1)}}
_RULES = {
    "─": "m0 10h10",
    "│": "m5 0v20",
    "╭": "m10 10q-5 0-5 5v5",
    "╮": "m0 10q5 0 5 5v5",
    "╰": "m10 10q-5 0-5-5v-5",
    "╯": "m0 10q5 0 5-5v-5",
}


def svg_of(lines: Sequence[Iterable[Segment]], look: Look, title: str) -> str:
    ground, x = look.colour("ground"), 0
    behind, shapes = [], []
    for row, line in enumerate(lines):
        x, y = 0, row * HIGH
        for text, style, _ in line:
            ink = style.color.get_truecolor().hex if style and style.color else look.colour("text")
            paper = style.bgcolor.get_truecolor().hex if style and style.bgcolor else ground
            ink, paper = (paper, ink) if style and style.reverse else (ink, paper)
            width = cell_len(text) * WIDE
            if paper != ground:
                behind.append(f'<rect x="{x}" y="{y}" width="{width}" height="{HIGH}" fill="{paper}"/>')
            if style and style.underline:
                behind.append(f'<rect x="{x}" y="{y + HIGH - 2}" width="{width}" height="1" fill="{ink}"/>')
            shapes += _shapes(text, x, y, ink, bold=bool(style and style.bold))
            x += width
    width, height = x, len(lines) * HIGH
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" '
            f'font-family="{_FONTS}" font-size="16.6" xml:space="preserve">',
            f"<title>{escape(printable(title))}</title>",
            f'<rect width="{width}" height="{height}" fill="{ground}"/>',
            '<g shape-rendering="crispEdges">',
            *behind,
            "</g>",
            *shapes,
            "</svg>\n",
        ]
    )


def _shapes(text: str, left: int, y: int, ink: str, *, bold: bool) -> list[str]:
    dots, blocks, rules, letters = [], [], [], []
    x = left
    for character in text:
        if "\u2800" <= character <= "\u28ff":
            dots += [
                f"M{x + 2.5 + 5 * across} {y + 2.5 + 5 * down}h0"
                for down, bits in enumerate(DOT_BITS)
                for across, bit in enumerate(bits)
                if ord(character) & bit
            ]
        elif character in _BLOCKS:
            top, height = _BLOCKS[character]
            blocks.append(f"M{x} {y + top * HIGH:g}h{WIDE}v{height * HIGH:g}h-{WIDE}z")
        elif character in _RULES:
            rules.append(f"M{x} {y}{_RULES[character]}")
        drawn = "\u2800" <= character <= "\u28ff" or character in _BLOCKS or character in _RULES
        letters.append(" " if drawn else character)
        x += cell_len(character) * WIDE
    shapes = []
    if dots:
        shapes.append(f'<path d="{"".join(dots)}" stroke="{ink}" stroke-width="3" stroke-linecap="round"/>')
    if blocks:
        shapes.append(f'<path d="{"".join(blocks)}" fill="{ink}" shape-rendering="crispEdges"/>')
    if rules:
        shapes.append(f'<path d="{"".join(rules)}" stroke="{ink}" fill="none"/>')
    if words := "".join(letters).strip():
        start = left + ("".join(letters).index(words)) * WIDE
        weight = ' font-weight="bold"' if bold else ""
        place = f'x="{start}" y="{y + 15}" textLength="{cell_len(words) * WIDE}"'
        shapes.append(f'<text {place} fill="{ink}"{weight}>{escape(words)}</text>')
    return shapes
