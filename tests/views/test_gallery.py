"""Every picture of every view: one version to look at, and the rules that hold at every size and in each look."""

import re
import shlex
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from rich.segment import Segment

from aloha_tui.display.cells import plain_text
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.charts import heat, map_chart
from aloha_tui.display.charts.chart import MARKS, UPPER_BOUND, Chart
from aloha_tui.display.charts.curve_lines import OVERLAY_MARKS
from aloha_tui.display.export.rendering import content_of, printout_of
from aloha_tui.display.pages.curve_family import CurvesPage
from aloha_tui.files.writing import write_atomically
from aloha_tui.model.decoders import DECODERS
from aloha_tui.opening.commands import command_of
from aloha_tui.views.decode.page import DecodePage
from aloha_tui.views.decode.pictures import textbook
from aloha_tui.views.decode.pictures.step_state import USER_MARKS
from aloha_tui.views.map.page import MapPage
from aloha_tui.views.study import axes as study_axes
from aloha_tui.views.table import VIEWS
from aloha_tui.views.traffic.page import TrafficPage
from support import ROOT
from support.figures import panels_of
from support.gallery import SHOTS, scene_and_page, shot
from support.marks import slow_but_the_first
from support.snapshots import assert_as_kept, with_styles
from support.values import write_files

KEPT = ROOT / "tests" / "views" / "gallery"
SMALLEST = (60, 15)
"""What the smallest terminal leaves for a view."""
SIZES = [*((100, rows) for rows in range(15, 46)), *((columns, 30) for columns in range(60, 136))]
LOOKS = [Look("ascii", colours="none"), Look("blocks", "light", "sixteen")]
pytestmark = pytest.mark.usefixtures("quick")


@pytest.fixture(scope="module", params=slow_but_the_first(["map", *(view for view in VIEWS if view != "map")]))
def view(request):
    """As a fixture, it keeps a view's tests together. The first takes its shots, and the others reuse the pages."""
    return request.param


def drawn(draw, size, look=Look()):  # noqa: B008
    draw(canvas := Canvas(*size, look))
    return canvas


def test_the_pictures_are_as_they_were_accepted(view):
    screens, printed = [], []
    for name in SHOTS[view]:
        with shot(view, name) as session:
            assert session.scene.view == view
            screens.append(f"=== {name}\n{with_styles(session.strips)}")
            lines = list(Segment.split_lines(printout_of(session.state.page, 80, Look()).segments()))
            printed.append(f"=== {name}\n{with_styles(lines[-45:])}")
    for kind, texts in (("screens", screens), ("printed", printed)):
        assert_as_kept(KEPT / f"{view}-{kind}.txt", "".join(texts))


def drawings(view):
    """The first shot takes all sizes, so that each rule on the room shows on both its sides. The others take turns."""
    for number, name in enumerate(SHOTS[view]):
        _, page = scene_and_page(view, name)
        for size in (SMALLEST, (80, 21), (200, 60), *(SIZES[number % 9 :: 9] if number else SIZES)):
            yield name, page, page.draw, size, Look()
        for size in ((60, 13), (96, 23), (160, 40)):
            yield name, page, page.draw_large, size, Look()
        for look, size in product(LOOKS, (SMALLEST, (80, 21))):
            yield name, page, page.draw, size, look


def test_nothing_is_cut_or_overlaps_and_each_figure_is_the_results_own(monkeypatch, view):
    written, write = [], Canvas.write

    def watched(canvas, x, y, words, *role, **target):
        text = canvas.look.spell(plain_text(words))
        if 0 <= y < canvas.height:
            written.append((canvas, x, y, text))
        return write(canvas, x, y, words, *role, **target)

    monkeypatch.setattr(Canvas, "write", watched)
    faults = []
    for name, page, draw, size, look in drawings(view):
        written.clear()
        whole = drawn(draw, size, look)
        found = [*cut(whole, written), *overlapping(whole, written), *unclosed(whole)]
        if draw == page.draw and size[0] >= 80 and size[1] >= 21:
            found += [f"lacks {figure}" for figure in figures_of(page) if not shows(whole.plain(), figure)]
        faults += [(name, size, look.glyphs, fault) for fault in found]
    assert not faults, "\n".join(map(str, faults))


def cut(whole, written):
    """Words that run off their place, and a last sentence that ends in an ellipsis."""
    yield from (
        f"cut: {text}" for canvas, x, _, text in written if is_word(text) and x + len(text.rstrip()) > canvas.width
    )
    if (last := whole.plain().rstrip().split("\n")[-1]).endswith(("…", "...")):
        yield f"cut: {last}"


def overlapping(whole, written):
    """Words that were partly drawn over. One that is wholly replaced, as between stacked charts, is no fault."""
    spans = [(c.top + y, c.left + x, c.left + x + len(text), text) for c, x, y, text in written if is_part(c, whole)]
    for index, (row, start, end, text) in enumerate(spans):
        there = "".join(whole._characters[row][max(start, 0) :])
        replaced = any(y == row and left <= start and end <= right for y, left, right, _ in spans[index + 1 :])
        if is_word(text) and not (replaced or there.strip().startswith(text.strip())):
            yield f"{text} has become {there[: len(text) + 3]}"


def is_part(canvas, whole):
    return canvas._characters is whole._characters


def is_word(text):
    return re.search(r"\w\w", text)


def unclosed(whole):
    """Boxes that lack a corner, and signs that an ASCII terminal lacks."""
    text = whole.plain()
    if len({text.count(corner) for corner in "╭╮╰╯"}) > 1:
        yield "a box is open"
    if whole.look.glyphs == "ascii" and not text.isascii():
        yield "not ASCII"


def figures_of(page):
    """The headline figures of a page, taken from its table, which is its CSV."""
    rows = page.table().records()
    if isinstance(page, CurvesPage) and page.metric.name == "throughput" and page.along != "devices":
        strongest = [row for row in page.sweeps[0].points() if row["decoder"] == max(page.decoders, key=DECODERS.index)]
        return [max(row["throughput"] for row in strongest)]
    if isinstance(page, MapPage):
        return [100 * sum(row["collected"] for row in rows) / sum(row["offered"] for row in rows)]
    if isinstance(page, TrafficPage) and page.picture != "loads":
        return [rows[0]["throughput"], 100 * rows[0]["loss"]]
    if isinstance(page, DecodePage) and not page.turn:
        return [len(page.state.trace.collected)]
    return [row["value"] for row in rows[:1] if "starting_value" in row]


def shows(text, figure):
    """Whether a number outside the axes is this figure, to all its digits."""
    outside = "\n".join(line for line in text.split("\n") if not re.match(r"│ *[\d.]+ [·⠀-⣿]", line))
    return any(
        abs(float(number) - figure) <= 0.5001 * 10 ** -len(number.partition(".")[2]) and (float(number) or not figure)
        for number in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", outside)
    )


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
    for number, name in enumerate(SHOTS[view]):
        _, page = scene_and_page(view, name)
        if name == "not covered":
            continue
        for kind in ("tex", *{0: ["pdf"], 3: ["png"]}.get(number % 6, [])):
            path = Path(f"figure.{kind}")
            panels = panels_of(partial(export, page, path), path)
            for panel, chart in zip(panels, page.charts(), strict=True):
                assert panel.says(chart.title), (name, kind)
                if isinstance(chart, Chart):
                    assert_same_chart(panel, chart)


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
