"""A page as the contents of a file, for both front ends."""

import glob
from dataclasses import replace
from pathlib import Path

from aloha_tui.display.cells import Canvas, Look, Printout
from aloha_tui.display.export import figure
from aloha_tui.display.export.latex import NEEDS_UNICODE
from aloha_tui.display.export.pgfplots import check_cells, tex_of
from aloha_tui.display.export.svg import svg_of
from aloha_tui.display.pages.decode import DecodePage
from aloha_tui.display.pages.page import Page
from aloha_tui.display.pages.table import command_of
from aloha_tui.display.pages.theory import check_picture
from aloha_tui.files.reports import Report
from aloha_tui.files.scenes import scene_text
from aloha_tui.model.result import Table
from aloha_tui.scene.scene import Scene
from aloha_tui.text import InputError, log, some_of
from aloha_tui.text.paths import without_folders
from aloha_tui.text.shell import shell_line
from aloha_tui.theory.summary import theory_of

TABLES = ("text", "csv", "json")
ALL_KINDS = (*TABLES, "svg", *figure.KINDS, "tex")


def content_of(page: Page, kind: str, look: Look, command: str = "") -> str | bytes:
    """A figure carries the command that makes it again."""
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
    if kind == "tex" and scene.view == "map":
        check_cells(scene.map.cells)
    elif kind == "toml":
        scene_text(scene)
    elif kind in (*figure.KINDS, "tex") and scene.view == "theory":
        check_picture(theory_of(scene.scenario), scene.theory.picture)


def remaking(scene: Scene, path: Path, *options: str) -> str:
    """The command that writes this file again, or why there is none."""
    try:
        return without_folders(f"{command_of(scene)} {shell_line(*options, '--output', path.name)}")
    except InputError:
        return "Made by aloha-tui from input that is in no file, so no command makes it again."


def printout_of(page: Page, width: int, look: Look) -> Printout:
    page.print_on(printout := Printout(width, replace(look, own_ground=False)))
    if page.caveat:
        printout.paragraph(page.caveat.capitalize() + ".", "error")
    return printout


def step_slides(page: DecodePage, path: Path, look: Look) -> dict[Path, str | bytes]:
    """One SVG for each step, named path-0, path-1 and so on."""
    steps = len(page.state.trace.steps)
    paths = [path.with_stem(f"{path.stem}-{index:0{len(str(steps - 1))}}") for index in range(steps)]
    series = (file for file in path.parent.glob(f"{glob.escape(path.stem)}-*{path.suffix}") if file not in paths)
    if earlier := sorted(file.name for file in series if file.stem.removeprefix(f"{path.stem}-").isdecimal()):
        log.warning(f"Other slides of that name stay, though they are not of this frame: {some_of(earlier)}.")
    return {
        own: content_of(replace(page, state=replace(page.state, index=index, foresee=False)), "svg", look)
        for index, own in enumerate(paths)
    }
