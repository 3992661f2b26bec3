"""What holds on every view: snapshots, help, any size, and any order of keys."""

import os
import random
from dataclasses import replace

import pytest

from aloha_tui.scene.scenarios import set_parameter
from aloha_tui.views.table import VIEWS
from aloha_tui.views.traffic.state import TrafficState
from support import ROOT
from support.marks import slow_but_the_first
from support.snapshots import assert_as_kept

SHOTS = {
    "decode-exchange": "]",
    "decode-graph": "] g",
    "decode-stuck": "end / 8 enter",
    "decode-edit": "i u",
    "decode-large": "2 f ]",
    "curves": "2",
    "curves-loss": "2 m m h c",
    "theory": "3",
    "theory-degrees": "3 m",
    "theory-figures": "3 m m",
    "theory-miss": "3 m m m m",
    "study": "4",
    "study-both": "4 a h",
    "map": "6",
    "optimize": "5 + +",
    "traffic": "7",
    "traffic-burst": "7 b ]",
}


@pytest.mark.parametrize("name", SHOTS)
def test_snapshot(app, name):
    session = app(glyphs="braille")
    session.state.move(set_parameter, "runs", 50)
    session.state.move(lambda scene: scene.updated(TrafficState, runs=5, frames=60))
    first, _, rest = SHOTS[name].partition(" ")
    if name != "optimize":
        session.press(first).settle()
    session.press(SHOTS[name] if name == "optimize" else rest).settle()
    for columns, rows, glyphs in [(80, 24, "braille"), (120, 36, "braille"), (80, 24, "ascii")]:
        session.state.look = replace(session.state.look, glyphs=glyphs)
        text = session.resize(columns, rows).text + "\n"
        assert_as_kept(ROOT / "tests" / "tui" / "snapshots" / f"{name}-{columns}-{glyphs}.txt", text)


@pytest.mark.parametrize("view", VIEWS)
def test_help_names_every_key_and_the_symbols_in_ascii_too(app, quick, view):
    session = app(view=view, size=(120, 110), glyphs="ascii", runs="5").press("?")
    spell = session.state.look.spell
    assert all(spell(action.help) in session.words for action in session.app.actions())
    assert "load: users per station and slot" in session.words
    assert session.text.count("?") == 1  # the key itself


@pytest.mark.parametrize("view", VIEWS)
def test_any_size_is_survived(app, quick, view):
    session = app(view=view, runs="5")
    for size in [(1, 1), (2, 40), (200, 2), (60, 18), (59, 30), (250, 70), (100, 18), (80, 24)]:
        session.resize(*size).press("? escape p enter escape p o")
        assert ("Too small" in session.words) == (size == (59, 30) or size == (200, 2))
        session.press("escape")
    assert "q quit" in session.text


def test_the_look_is_remembered(app):
    app().press(":").type("theme: light").press(":").type("glyphs: ascii")
    session = app()
    assert session.text.isascii()
    assert session.strips[5]._segments[0].style.bgcolor.triplet == (255, 255, 255)


def test_a_read_only_home_costs_only_the_memory_of_the_look(app, tmp_path):
    (tmp_path / "config").touch()
    assert "lasts until you quit" in app().press("l 2").words


def test_a_path_with_markup_stays_text(app, tmp_path):
    (tmp_path / "work" / "[red]\x1b[.toml").write_text('about = "[/b] \\u001b[2J"\nruns = 2')
    session = app(size=(120, 36)).press("o").type("[red")
    assert ("[red]?[.toml" in session.text, "[/b] ?[2J" in session.text) == (True, True)


KEYS = [
    *"1234567+-++--pgdDuUbBiaAxzyrfFmMkhcntvwT[]<>l?eo:/09.LPs667",
    *("left", "right", "up", "down", "down", "down", "enter", "escape", "escape", "home", "end", "space", "backspace"),
    *("enter", "pagedown"),
]


@pytest.mark.parametrize("seed", slow_but_the_first(range(int(os.environ.get("MONKEYS", 6)))))
def test_no_order_of_keys_and_clicks_ends_the_app(app, quick, seed):
    dice = random.Random(seed)
    source = dice.choice(
        ["tour", "irsa", "gateways", "slotted-aloha", "stopping-set", "paper-reach", "town", "near-far", "capture"]
    )
    session = app(source, size=dice.choice([(60, 18), (80, 24), (120, 36)]), runs="3", glyphs="ascii")
    for _ in range(120):
        if dice.random() < 0.1:
            session.click((dice.randrange(60), dice.randrange(17)), button=dice.choice([1, 3]))
        session.press(" ".join(dice.choices(KEYS, k=2)))
        assert session.app.return_code is None
        assert session.text.isascii() or session.state.look.glyphs != "ascii"


def test_help_says_that_there_is_more_until_its_end(app):
    session = app().press("?")
    assert ("↓ more" in session.text, "↓ more" in session.press("end").text) == (True, False)


@pytest.mark.parametrize(("keys", "place"), [("up", -1), ("pageup", 1), ("up down", 1), ("up pagedown", -1)])
def test_arrows_go_round_a_list_and_pages_stop_at_its_ends(app, keys, place):
    session = app().press(f"o {keys}")
    count = len(session.state.dialog.choices)
    assert f" {place % (count + 1)} of {count} " in session.text


@pytest.mark.parametrize(("columns", "start"), [(99, "1 Decode"), (100, "aloha-tui")])
def test_the_programs_name_stands_before_the_tabs_from_100_columns(app, columns, start):
    assert app(size=(columns, 24)).text.lstrip().startswith(start)
