"""Charts, maps and colours, for any data and any size."""

import re

import numpy as np
import pyte
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.color import Color, ColorSystem

from aloha_tui import decode, draw_frame, load
from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.glyphs import detect_glyphs, spelled
from aloha_tui.display.cells.look import THEMES, Look
from aloha_tui.display.charts.axes import Axis, fit_scale
from aloha_tui.display.charts.chart import MARKS, Chart, Series, draw_chart
from aloha_tui.display.charts.heat import SHADES
from aloha_tui.display.charts.raster import rasterise
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.editing import Node
from aloha_tui.tui.terminal.screen_copy import ScreenCopy
from aloha_tui.views.decode.page import DecodePage
from aloha_tui.views.decode.pictures.map import draw_map
from aloha_tui.views.decode.pictures.signals import draw_signals, users_left
from aloha_tui.views.decode.pictures.step_state import USER_MARKS, StepState
from aloha_tui.views.decode.state import SIDES
from support.strategies import scenarios

GLYPHS = ("braille", "blocks", "ascii")
numbers = st.floats() | st.floats(-2, 2) | st.sampled_from([0.0, 1e5, 1e-300])
axes = st.builds(Axis, st.just("label"), numbers, numbers, st.booleans(), st.booleans())
looks = st.builds(Look, st.sampled_from(GLYPHS), st.sampled_from(THEMES), st.sampled_from(["full", "sixteen", "none"]))


@st.composite
def series(draw):
    x, y = np.array(draw(st.lists(st.tuples(numbers, numbers), max_size=20))).reshape(-1, 2).T
    return Series(x, y, "spatial", "label", "▲", draw(st.sampled_from(["solid", "dotted", "marks"])), (y, x))


@pytest.mark.slow
@settings(max_examples=400)
@given(axes, axes, st.lists(series(), max_size=3), st.none() | numbers, st.integers(0, 90), st.integers(0, 25), looks)
@pytest.mark.filterwarnings("error")
def test_no_data_crashes_a_chart(x, y, lines, cursor, width, height, look):
    draw_chart(canvas := Canvas(width, height, look), Chart("Title", x, y, lines, cursor))
    assert "Title" in canvas.plain() or width < 11 or height < 2


def test_a_line_lands_on_its_dots_and_a_nan_leaves_a_gap():
    assert rasterise([(0, 0), (3, 0)], 2, 1) == {(0, 0): 0xC0, (1, 0): 0xC0}
    assert rasterise([(0, 3), (np.nan, 0), (3, 0)], 2, 1) == {(0, 0): 0x01, (1, 0): 0x80}
    assert rasterise([(0, 0), (0, 1e5)], 1, 1) == {(0, 0): 0x47}


@given(st.floats(1e-3, 1e4), st.integers(12, 150))
def test_ticks_are_round_evenly_spaced_and_hold_the_range(high, cells):
    scale = fit_scale(Axis("", 0, high), cells, gap=2)
    places, labels = zip(*scale.ticks(cells), strict=True)
    assert len(set(np.diff(places))) == 1
    assert re.sub(r"[0.]", "", labels[1]) in ("1", "2", "25", "5")
    assert scale.cells(high) < cells - 0.5


@pytest.mark.slow
@settings(max_examples=200)
@given(scenarios(), st.integers(0, 70), st.sampled_from(DECODERS), looks, st.data())
def test_any_moment_draws_at_any_size(scenario, users, decoder, look, data):
    trace = decode(draw_frame(scenario, users=users), decoder)
    focus = data.draw(st.sampled_from([None, Node("B", 1), *(Node("U", user) for user in range(1, users + 1, 7))]))
    state = StepState(trace, data.draw(st.integers(0, len(trace.steps) - 1)), focus)
    canvas = Canvas(data.draw(st.integers(0, 160)), data.draw(st.integers(0, 45)), look)
    DecodePage(state, data.draw(st.sampled_from(SIDES))).draw(canvas)
    if canvas.width >= 60 and canvas.height >= 15:
        assert f"collected {trace.collected_by(state.index)} of {users}" in canvas.plain()
    if look.glyphs == "ascii":
        assert re.fullmatch(r"[ ->@-~\n]*", canvas.plain())
    left = users_left(state)
    assert all(left[b - 1, t - 1] == len(trace.left_in((b, t), state.index)) for b, t in trace.frame.checks)


@given(scenarios(), st.integers(0, 28))
def test_no_label_hides_another(scenario, users):
    draw_map(canvas := Canvas(28, 15, Look()), StepState(decode(draw_frame(scenario, users=users)), 0))
    labels = re.findall(r"B?\d+", canvas.plain())
    assert sorted(labels) == sorted([*map(str, range(1, users + 1)), *(f"B{b + 1}" for b in range(scenario.stations))])


@pytest.mark.parametrize("glyphs", GLYPHS)
def test_marks_stay_apart_without_colour(glyphs):
    for marks in (list(MARKS.values()), [mark for mark, _ in USER_MARKS.values()], SHADES):
        assert len({spelled(mark, glyphs) for mark in marks}) == len(marks)


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize(("colours", "system"), [("full", ColorSystem.EIGHT_BIT), ("sixteen", ColorSystem.STANDARD)])
def test_colours_stay_apart_on_poorer_terminals(theme, colours, system):
    look = Look(theme=theme, colours=colours)
    for roles in ((*DECODERS, "ground", "dim"), ("collected", "stuck", "text", "station", "lit", "ground", "faint")):
        assert len({Color.parse(look.colour(role)).downgrade(system).number for role in roles}) == len(roles)


@pytest.mark.parametrize(
    ("environment", "glyphs"),
    [
        ({"LANG": "en_GB.UTF-8", "TERM": "xterm"}, "braille"),
        ({"LANG": "en_GB.UTF-8", "TERM": "linux"}, "blocks"),
        ({"LANG": "en_GB.UTF-8", "TERM": "vt100"}, "ascii"),
        ({"LANG": "en_GB.UTF-8", "LC_ALL": "C"}, "ascii"),
        ({"LANG": "de_DE.ISO-8859-1"}, "ascii"),
    ],
)
def test_glyphs_follow_the_locale_and_the_terminal(environment, glyphs):
    assert detect_glyphs(environment) == glyphs


PENS = st.sampled_from(["31", "1;31", "1;38;5;36;48;5;233", "7;38;2;1;2;3", "4;97", "44"])
PAINTINGS = st.tuples(st.integers(1, 3), st.integers(1, 4), PENS, st.text("ab ⠁", min_size=1, max_size=6))


@given(st.lists(st.lists(PAINTINGS, min_size=1, max_size=4), max_size=5))
def test_sending_only_changed_cells_shows_the_same_screen(frames):
    def seen(screen):
        cells = (screen.buffer[y][x] for y in range(3) for x in range(10))
        return [c.bg if c.data == " " and not (c.reverse or c.underscore) else c for c in cells]

    copy, whole, thin = ScreenCopy(10, 3), pyte.Screen(10, 3), pyte.Screen(10, 3)
    for frame in frames:
        data = "".join(f"\x1b[{row};{column}H\x1b[{pen}m{text}\x1b[0m" for row, column, pen, text in frame)
        pyte.Stream(whole).feed(data)
        pyte.Stream(thin).feed(copy.thinned(data))
        assert seen(thin) == seen(whole)


def test_the_tables_key_shows_just_where_it_has_a_margin_on_both_sides():
    state, key = StepState(decode(load("only-space")), 0), "│ [U1] read   -U1 cancelled   ✓ all gone "
    for width in range(len(key) - 3, len(key) + 4):
        draw_signals(canvas := Canvas(width, 16, Look()), state)
        assert (key in canvas.plain(), "[U1] read" in canvas.plain()) == (width > len(key),) * 2
