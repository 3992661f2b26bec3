"""A page as the contents of a file, for both front ends."""

from dataclasses import replace

from aloha_tui.display.cells import Canvas, Look, Printout
from aloha_tui.display.export import figure
from aloha_tui.display.export.latex import NEEDS_UNICODE
from aloha_tui.display.export.pgfplots import tex_of
from aloha_tui.display.export.svg import svg_of
from aloha_tui.display.pages.page import Page
from aloha_tui.files.reports import Report
from aloha_tui.files.scenes import scene_text
from aloha_tui.model.result import Table
from aloha_tui.scene.scene import Scene
from aloha_tui.text import log

TABLES = ("text", "csv", "json")
ALL_KINDS = (*TABLES, "svg", *figure.KINDS, "tex")


def content_of(page: Page, kind: str, look: Look, command: str = "") -> str | bytes:
    """Render a page as the contents of a file of some kind. A figure carries the command that makes it again."""
    if kind in page.other_kinds:
        return page.other_content(kind)
    if kind == "svg":
        # In the look's theme, with the finest glyphs and all colours whatever the terminal has.
        canvas = Canvas(page.slide_size[0], page.slide_size[1] + bool(page.caveat), Look(theme=look.theme))
        page.draw(canvas.part(height=page.slide_size[1]), page.caption)
        canvas.write(1, page.slide_size[1], page.caveat.capitalize(), "error")
        return svg_of(canvas.lines(), canvas.look, page.title)
    if kind in figure.KINDS:
        return figure.figure_of(page.charts(), kind, page.caveat.capitalize(), command)
    if kind == "tex":
        if NEEDS_UNICODE in (tex := tex_of(page.charts(), page.caveat.capitalize(), command)):
            log.warning("Some letters need LuaLaTeX or XeLaTeX, with a font that has them. pdfLaTeX shows a ? instead.")
        return tex
    if kind == "csv":
        table = page.table()
        if page.caveat:  # CSV has no comments
            state = page.caveat.removeprefix("unfinished: ")
            table = Table([*table.columns, "unfinished"], [[*row, state] for row in table.rows])
        return Report({}, table).as_csv()
    return printout_of(page, 80, look).plain() if kind == "text" else page.report().as_json()


def check_output(scene: Scene, kind: str) -> None:
    """Refuse a file that this scene cannot become, before any work is spent on it."""
    scene.view_state.check(scene, kind)
    if kind == "toml":
        scene_text(scene)


def printout_of(page: Page, width: int, look: Look) -> Printout:
    page.print_on(printout := Printout(width, replace(look, own_ground=False)))
    if page.caveat:
        printout.paragraph(page.caveat.capitalize() + ".", "error")
    return printout
