"""Every picture of every view, with its colours, at many sizes and in each look; and what must hold of them all."""

import re
import shlex
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from rich.segment import Segment

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.charts import heat, map_chart
from aloha_tui.display.charts.chart import MARKS, UPPER_BOUND, Chart
from aloha_tui.display.charts.curve_lines import OVERLAY_MARKS
from aloha_tui.display.export.rendering import content_of, printout_of
from aloha_tui.files.writing import write_atomically
from aloha_tui.opening.commands import command_of
from aloha_tui.views.decode.pictures import textbook
from aloha_tui.views.decode.pictures.step_state import USER_MARKS
from aloha_tui.views.study import axes as study_axes
from aloha_tui.views.table import VIEWS
from support import ROOT
from support.figures import panels_of
from support.gallery import SHOTS, scene_and_page, shot
from support.marks import slow_but_the_first
from support.snapshots import assert_as_kept, digest, with_styles
from support.values import write_files

KEPT = ROOT / "tests" / "display" / "gallery"
SMALLEST = (60, 15)
"""What the smallest terminal leaves for a view."""
SIZES = [SMALLEST, (71, 19), (80, 21), (94, 34), (112, 32), (134, 43), (200, 60)]
LOOKS = [Look("ascii", colours="none"), Look("blocks", "light", "sixteen")]
pytestmark = pytest.mark.usefixtures("quick")


@pytest.fixture(scope="module", params=slow_but_the_first(["map", *(view for view in VIEWS if view != "map")]))
def view(request):
    """As a fixture, it keeps a view's tests together. The first takes its shots, and the others reuse the pages."""
    return request.param


def drawn(draw, size, look=Look()):  # noqa: B008
    draw(canvas := Canvas(*size, look))
    return canvas


def targets(canvas):
    """Where a click does something, and with what."""
    return repr(
        [(*area[:4], type(area[4]).__name__, area[4] if isinstance(area[4], tuple) else "") for area in canvas._areas]
    )


def variants(session):
    """Each other way to draw the page, by name."""
    page, view = session.state.page, session.app.stage.view
    for size in SIZES:
        canvas = drawn(view.painter(), size)
        yield "{}x{}".format(*size), with_styles(canvas.lines()) + targets(canvas)
    for size in ((60, 13), (96, 23), (160, 40)):
        yield "{}x{} in a lesson".format(*size), with_styles(drawn(page.draw_large, size).lines())
    for look in LOOKS:
        yield look.glyphs, with_styles(drawn(view.painter(), (80, 21), look).lines())
    yield "slide", content_of(page, "svg", Look())
    yield "docked", with_styles(session.resize(120, 36).strips)
    yield "narrow", with_styles(session.resize(60, 18).strips)


def test_the_pictures_are_as_they_were_accepted(view):
    """The screen and the printed page are kept whole. Of the other sizes and looks, a digest is."""
    screens, printed, digests = [], [], []
    for name in SHOTS[view]:
        with shot(view, name) as session:
            assert session.scene.view == view
            screens.append(f"=== {name}\n{with_styles(session.strips)}")
            lines = list(Segment.split_lines(printout_of(session.state.page, 80, Look()).segments()))
            printed.append(f"=== {name}\n{with_styles(lines[-45:])}")
            digests += [f"{name}, printed: {digest(with_styles(lines))}\n"]
            digests += [f"{name}, {variant}: {digest(text)}\n" for variant, text in variants(session)]
    for kind, texts in (("screens", screens), ("printed", printed), ("digests", digests)):
        assert_as_kept(KEPT / f"{view}-{kind}.txt", "".join(texts))


def test_the_layout_at_every_height_and_width(view):
    """The first shot takes all sizes, so that each rule on the room shows on both its sides. The others take turns."""
    sizes = [*((100, rows) for rows in range(15, 46)), *((columns, 30) for columns in range(60, 136))]
    lines = [
        "{}, {}x{}: ".format(name, *size) + digest(drawn(scene_and_page(view, name)[1].draw, size).plain())
        for number, name in enumerate(SHOTS[view])
        for size in (sizes[number % 9 :: 9] if number else sizes)
    ]
    assert_as_kept(KEPT / f"{view}-sizes.txt", "\n".join(lines))


def test_no_word_runs_off_its_place_and_no_sentence_is_cut(monkeypatch, view):
    cut, write = [], Canvas.write

    def watched(canvas, x, y, words, *role, **target):
        end = write(canvas, x, y, words, *role, **target)
        text = "".join(
            piece if isinstance(piece, str) else piece[0] for piece in ([words] if isinstance(words, str) else words)
        )
        if (
            re.search(r"\w\w", text)
            and x + len(canvas.look.spell(text).rstrip()) > canvas.width
            and 0 <= y < canvas.height
        ):
            cut.append(text)
        return end

    monkeypatch.setattr(Canvas, "write", watched)
    found = []
    for name in SHOTS[view]:
        _, page = scene_and_page(view, name)
        for draw, size in ((page.draw, SMALLEST), (page.draw, (80, 21)), (page.draw_large, (60, 13))):
            for look in (Look(), Look("ascii")):
                cut.clear()
                last = drawn(draw, size, look).plain().rstrip().split("\n")[-1]
                found += [(name, size, text) for text in (*cut, *([last] if last.endswith(("…", "...")) else []))]
    assert found == []


def test_the_copied_command_writes_the_files_that_the_app_exports(run, view):
    if view == "decode":
        pytest.skip("Decode has no figure")
    write_files()
    for name in SHOTS[view]:
        scene, page = scene_and_page(view, name)
        words = shlex.split(command_of(scene))[1:]
        assert run("", *words, "--format", "csv").out == content_of(page, "csv", Look()), name
        status, _, err = run("", *words, "--output", "figure.tex")
        if "There is no" not in err:
            assert status == 0, err
            figure = re.sub(r"% aloha-tui.*\n", "", Path("figure.tex").read_text("utf-8"))
            assert figure == content_of(page, "tex", Look()), name


def test_figures_hold_the_pages_charts(view):
    """Each shot as TeX, and one in three also as PDF or PNG."""
    if view == "decode":
        pytest.skip("Decode has no figure")
    digests = []
    for number, name in enumerate(SHOTS[view]):
        _, page = scene_and_page(view, name)
        if name == "not covered":
            continue
        digests.append(f"{name}: {digest(content_of(page, 'tex', Look()))}\n")
        for kind in ("tex", *{0: ["pdf"], 3: ["png"]}.get(number % 6, [])):
            path = Path(f"figure.{kind}")
            panels = panels_of(partial(export, page, path), path)
            if kind != "tex":
                digests.append(f"{name}, styles: {digest(repr([panel.styles for panel in panels]))}\n")
            for panel, chart in zip(panels, page.charts(), strict=True):
                assert panel.says(chart.title), (name, kind)
                if isinstance(chart, Chart):
                    assert_same_chart(panel, chart)
    assert_as_kept(KEPT / f"{view}-figures.txt", "".join(digests))


def export(page, path):
    write_atomically(path, content_of(page, path.suffix[1:], Look()))


def assert_same_chart(panel, chart):
    assert (*panel.x, panel.y[0]) == pytest.approx((chart.x.low, chart.x.high, chart.y.low), rel=1e-6)
    assert (panel.log, panel.labels) == (chart.y.log, (panel.spell(chart.x.label), panel.spell(chart.y.label)))
    assert chart.y.high * (1 - 1e-6) <= panel.y[1] <= chart.y.high * 1.05
    first_of_each = {series.label: series for series in chart.series[::-1] if len(series.x)}
    for label, series in first_of_each.items():
        heights = np.where(series.y > 0, series.y, np.nan) if chart.y.log else series.y
        if np.isfinite(heights).any():
            assert panel.line(label) == pytest.approx(np.c_[series.x, heights], rel=1e-6, nan_ok=True)


@pytest.mark.parametrize("glyphs", ["braille", "blocks", "ascii"])
def test_no_mark_means_two_things_in_one_picture(glyphs):
    pictures = {
        "curves": [*MARKS.values(), UPPER_BOUND, *OVERLAY_MARKS, *"hcbf*12345"],
        "study": [*MARKS.values(), study_axes.BEST, "*"],
        "heat": [*heat.SHADES, study_axes.MAX_LOAD, study_axes.BEST],
        "map": [*(mark for _, mark in map_chart._STEPS), map_chart.FAR, map_chart.PARTLY_FAR, map_chart.LESS, *"·■+"],
        "frame": [*(mark for mark, _ in USER_MARKS.values()), "■"],
        "rows": [*dict.fromkeys(mark for mark, _ in textbook._MARKS.values()), "✓"],
        "stacks": [*"█▲✓•─"],
    }
    spelled = {name: [Look(glyphs).spell(mark) for mark in marks] for name, marks in pictures.items()}
    assert {name: marks for name, marks in spelled.items() if len(set(marks)) < len(marks)} == {}
