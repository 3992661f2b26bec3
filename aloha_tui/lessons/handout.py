"""Decks to take away, of a lesson or of exercises: HTML that needs no network, or PDF."""

import io
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from itertools import count
from typing import NamedTuple

from aloha_tui.display.cells import Canvas, Look
from aloha_tui.display.export.fonts import give_fonts, warn_of_lacking
from aloha_tui.display.export.plotting import plotting
from aloha_tui.display.export.shapes import shapes_of
from aloha_tui.display.export.svg import svg_of
from aloha_tui.display.pages.page import Page
from aloha_tui.lessons.lesson import Lesson
from aloha_tui.lessons.slides import NO_NOTES, draw_slide
from aloha_tui.scene.scene import Scene
from aloha_tui.text import counted, printable
from aloha_tui.views.decode.exercises import ExercisesPage, slide_of

_RULES = {
    "─": ((0, 10), (10, 10)), "│": ((5, 0), (5, 20)),
    "╭": ((10, 10), (5, 10), (5, 20)), "╮": ((0, 10), (5, 10), (5, 20)),
    "╰": ((10, 10), (5, 10), (5, 0)), "╯": ((0, 10), (5, 10), (5, 0)),
}  # fmt: skip
ROOM_FOR_MARKS = 6
"""Above a slide's title, where Thai and Hindi stack theirs."""
SLIDE = (96, 27)
"""16:9, with letters large enough for a room."""
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ margin: 0; background: {ground}; color: {ink}; font: 18px/1.4 sans-serif; }}
section {{ display: none; height: 100vh; flex-direction: column; }}
section.shown {{ display: flex; }}
svg {{ flex: 1; min-height: 0; width: 100%; height: auto; }}
text {{ white-space: pre; }}
aside {{ display: none; padding: 0.5em 1em; border-top: 1px solid; }}
.notes aside {{ display: block; }}
.blank section {{ visibility: hidden; }}
@media print {{ section {{ display: flex; height: auto; break-after: page; }} }}
</style>
{slides}
<script>
const slides = [...document.querySelectorAll("section")], modes = document.body.classList;
const moves = {{ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1,
               Home: -Infinity, End: Infinity}};
let at = 0;
function show(wanted) {{
  at = Math.min(Math.max(wanted, 0), slides.length - 1);
  slides.forEach((slide, index) => slide.classList.toggle("shown", index === at));
  history.replaceState(null, "", "#" + (at + 1));
}}
function move(steps) {{ modes.contains("blank") ? modes.remove("blank") : show(at + steps); }}
addEventListener("keydown", event => {{
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key in moves) move(moves[event.key]);
  else if (event.key === "n") modes.toggle("notes");
  else if (event.key === "b" || event.key === ".") modes.toggle("blank");
  else return;
  event.preventDefault();
}});
addEventListener("click", event => move(event.clientX < innerWidth / 4 ? -1 : 1));
const named = () => show((parseInt(location.hash.slice(1)) || 1) - 1);
addEventListener("hashchange", named);
named();
</script>
</html>
"""


class Slide(NamedTuple):
    canvas: Canvas
    title: str
    notes: str | None = None
    """None in a deck that has no notes."""


def lesson_slides(
    lesson: Lesson, picture_of: Callable[[Scene], Page], theme: str, kind: str, *, with_notes: bool = False
) -> Iterator[Slide]:
    """Yield a slide for each click, and more for words that one cannot hold. The first of HTML says which keys work."""
    has_notes = with_notes and any(page.notes for page in lesson.pages)
    hint = "" if kind != "html" else "→ next   n notes   " if has_notes else "→ next   "
    for click in lesson.clicks:
        picture, paired = (picture_of(scene) if scene else "" for scene in (click.scene, click.paired))
        for sheet in count():
            canvas, corner = Canvas(*SLIDE, Look(theme=theme)), "continued   " if sheet else hint
            is_last, hint = draw_slide(canvas, lesson, click, picture, corner, paired=paired, sheet=sheet), ""
            yield Slide(canvas, click.page.title, click.page.notes or NO_NOTES if has_notes else None)
            if is_last:
                break


def unfinished_slide(made: Sequence[Slide]) -> Slide:
    """The last slide of a deck whose making was stopped."""
    canvas = Canvas(*SLIDE, made[0].canvas.look)
    canvas.note(f"Unfinished: the export was stopped after {counted(len(made), 'slide')}.")
    return Slide(canvas, "Unfinished")


def exercise_slides(page: ExercisesPage, theme: str) -> Iterator[Slide]:
    for title, sheet in page.sheets(SLIDE[0] - 2, Look(theme=theme)):
        yield Slide(slide_of(sheet, SLIDE[1]), title)


def deck_of(slides: Iterable[Slide], title: str, kind: str) -> str | bytes:
    return (_html_of if kind == "html" else _pdf_of)(list(slides), printable(title))


def _html_of(slides: Sequence[Slide], title: str) -> str:
    sections = []
    for canvas, own_title, notes in slides:
        aside = (
            "" if notes is None else f"<aside>{'<br>'.join(escape(printable(n)) for n in notes.splitlines())}</aside>"
        )
        sections.append(f"<section>\n{svg_of(canvas.lines(), canvas.look, own_title)}{aside}\n</section>")
    ground, ink = map(slides[0].canvas.look.colour, ("ground", "text"))
    return _PAGE.format(title=escape(title), ground=ground, ink=ink, slides="\n".join(sections))


@plotting()
def _pdf_of(slides: Sequence[Slide], title: str) -> bytes:
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure

    data, lacking = io.BytesIO(), set[str]()
    with PdfPages(data, metadata={"Title": title}) as pdf:
        for canvas, *_ in slides:
            shapes = shapes_of(canvas.lines(), canvas.look)
            figure = Figure(figsize=(shapes.width / 72, shapes.height / 72), facecolor=canvas.look.colour("ground"))
            axes = figure.add_axes((0, 0, 1, 1), xlim=(0, shapes.width), ylim=(shapes.height, -ROOM_FOR_MARKS))
            axes.set_axis_off()
            for (ink, opacity), rectangles in shapes.patches.items():
                corners = [((x, y), (x + w, y), (x + w, y + h), (x, y + h)) for x, y, w, h in rectangles]
                axes.add_collection(PolyCollection(corners, facecolors=ink, alpha=opacity, linewidths=0))
            for ink, dots in shapes.dots.items():
                axes.plot(*zip(*dots, strict=True), "o", color=ink, markersize=3, markeredgewidth=0)
            for ink, rules in shapes.rules.items():
                strokes = [(x + dx, y + dy) for x, y, rule in rules for dx, dy in (*_RULES[rule], (math.nan, math.nan))]
                axes.plot(*zip(*strokes, strict=True), color=ink, linewidth=1)
            for text in shapes.texts:
                weight = "bold" if text.bold else "normal"
                axes.text(
                    text.x, text.y, text.words, color=text.ink, family="DejaVu Sans Mono", size=16.61, weight=weight
                )
            lacking |= give_fonts(figure, "DejaVu Sans Mono")
            pdf.savefig(figure, facecolor=figure.get_facecolor())
    warn_of_lacking(lacking)
    return data.getvalue()
