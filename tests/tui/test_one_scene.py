"""After any keys: saving, undoing, `--last`, the copied command and a lesson's page all give what was on screen.

Set EXAMPLES to try more.
"""

import os
import shlex
from contextlib import closing, contextmanager
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

from aloha_tui.opening.last_scene import remember_scene
from aloha_tui.scene.scenarios import set_parameter
from aloha_tui.scene.scene import Scene
from aloha_tui.tui.jobs import Job
from aloha_tui.views.table import VIEWS
from aloha_tui.views.traffic.state import TrafficState
from support.app import Session
from support.marks import slow_but_the_first
from support.values import write_files

SOURCES = ["tour", "overload", "paper-reach", "gateways", "irsa", "layouts", "town", "near-far", "power-levels"]
SMALL = {"runs": "3", "loads": "0.1:1:0.1"}
CHANGES = [*"++--mMkxhcbidDgvtnrfaAFw><", "d 2 escape", "o i r s a enter", "down +", "up -", "up up +"]
MOVES = [*"1222334467pu[]", "5", "left", "right", "right", "down", "up", "end", "i 3", "i up escape", "z", "y"]
anywhere = (
    st.sampled_from(SOURCES),
    st.sampled_from([(80, 24), (120, 36)]),
    st.lists(st.sampled_from(CHANGES + MOVES), min_size=4, max_size=16),
)
few = settings(max_examples=int(os.environ.get("EXAMPLES", 6)), phases=[Phase.generate])
pytestmark = pytest.mark.usefixtures("quick")


@contextmanager
def after(source, size, keys):
    with closing(Session(source, size=size, **SMALL)) as session:
        session.state.move(lambda scene: scene.updated(TrafficState, runs=2, frames=12))
        for key in keys:
            screen(session.press(key))
        yield session


def screen(session):
    """Without a dialog or a notice, and with the work done."""
    while session.state.dialog:
        session.press("escape")
    if session.scene.scenario.runs > 20:  # a preset was opened
        session.state.move(set_parameter, "runs", 3)
    return session.press("f9").settle().press("f9").strips


@pytest.mark.slow
@few
@given(*anywhere)
def test_saving_and_opening_gives_the_same_screen(source, size, keys):
    Path("mine.toml").unlink(missing_ok=True)
    with after(source, size, keys) as session:
        saved = screen(session.press("s").type("mine"))
        assert screen(session.press("2 m 3 m 1 g escape").press("o").type("mine.toml")) == saved
    with closing(Session("mine.toml", size=size)) as fresh:
        assert screen(fresh) == saved


@pytest.mark.slow
@few
@given(*anywhere, st.lists(st.sampled_from(CHANGES[:-5]), min_size=3, max_size=3))
def test_undoing_a_change_gives_the_same_screen_at_once(source, size, keys, changes):
    with after(source, size, keys) as session:
        for key in changes:
            before, done = screen(session), len(session.state.history._before)
            changed = screen(session.press(key))
            if len(session.state.history._before) > done:
                with mock.patch.object(Job, "start"):  # no work may be needed
                    assert session.press("z").strips == before
                    assert session.press("y").strips == changed


@pytest.mark.slow
@few
@given(*anywhere)
def test_last_gives_the_same_screen_in_every_view(source, size, keys):
    def screens(session):
        yield screen(session)
        for view in VIEWS:
            session.state.move(Scene.showing, view)
            yield screen(session)

    with after(source, size, keys) as session:
        remember_scene(session.scene)
        left = list(screens(session))
    with closing(Session(size=size, last=True)) as again:
        assert list(screens(again)) == left


@few
@given(*anywhere)
def test_the_copied_command_gives_the_same_numbers(run, source, size, keys):
    Path("mine.toml").unlink(missing_ok=True)
    with after(source, size, keys) as session:
        if session.scene.view == "decode" and session.scene.shown.edited:
            session.press("s").type("mine")
        assume(session.state.page)
        program, *words = shlex.split(session.press("e c").app.clipboard)
        outcome, rows = run("", *words, "--format", "csv"), session.state.page.report().as_csv().splitlines()
    assert (program, outcome.status) == ("aloha-tui", 0), outcome.err
    decoders = [words[at + 1] for at, word in enumerate(words) if word == "--decoder" and words[0] == "study"]
    assert outcome.out.splitlines()[1:] == [row for row in rows[1:] if not decoders or row.split(",")[1] in decoders]


@pytest.mark.parametrize("view", slow_but_the_first("1234567"))
@settings(few, max_examples=1 + few.max_examples // 10)
@given(*anywhere)
def test_any_scene_becomes_a_page_with_the_same_numbers(run, view, source, size, keys):
    Path("talk.toml").unlink(missing_ok=True)
    with after(source, size, [*keys, "escape", view]) as session:
        assume(session.state.page)
        numbers = session.state.page.report().as_csv()
        screen(session.add_page("Mine").press("L"))
        assert session.text.split()[0] == "Mine"
        assert session.state.player.picture().report().as_csv() == numbers
    assert run("lesson talk.toml --output talk.html").status == 0
    assert Path("talk.html").read_text("utf-8").count("<svg") == 1


@pytest.mark.parametrize("keys", ["+", "h", "m", "k", "k + x", "d 2 escape", "o i r s a enter", "3 m", "4 v", "5 +"])
def test_each_of_these_is_undone_and_redone(app, keys):
    session = app(**SMALL).settle()
    *earlier, last = keys.split() if len(keys.split()) < 4 and "escape" not in keys else [keys]
    before = session.press(" ".join(earlier)).scene
    changed = session.press(last).scene
    assert (changed != before, session.press("z").scene, session.press("y").scene) == (True, before, changed)


@pytest.mark.parametrize("keys", ["right ] u end", "2 right home down p", "3 left", "4 right"])
def test_moving_is_not_worth_an_undo(app, keys):
    session = app("tour", **SMALL).press(keys[0] if keys[0].isdigit() else "").settle()
    assert "nothing to undo" in session.press(keys).press("z").words


def test_a_change_after_an_undo_leaves_nothing_to_redo(app):
    assert "nothing to redo" in app(**SMALL).press("+ z - y").words


def test_one_command_has_the_kept_curves_and_the_guides(app, run):
    session = app(**SMALL).press("k").set("degrees", "0.5x^2+0.5x^3").press("k down down up up up + h b m").settle()
    command = session.press("e c").app.clipboard
    assert command.endswith("--metric collected --show heuristic --show benchmark")
    assert command.count("--compare") == 2
    out = run("", *shlex.split(command)[1:]).out
    assert all(entry.series.label in out for entry in session.state.page.entries)


def test_an_export_is_the_page_on_screen(app):
    session = (
        app(**SMALL).press("h right").settle().press("e 1 enter + e 1").settle().type("old").press("e 1").type("new")
    )
    first, old, new = (Path(f"{name}.svg").read_text("utf-8") for name in ("paper-delta3", "old", "new"))
    assert ("figure 2" in first, "δ 3 " in old, "δ 3.5" in new, "figure 2" in new) == (True, True, True, False)
    assert all(words in new for words in ("and-or heuristic", f"T at G = {session.state.page.cursor:.2f}"))


@pytest.mark.parametrize(
    ("keys", "titles"),
    [
        ("3", ["And-or heuristic at load G = 0.600"]),
        ("3 m", ["Stations per user", "A user's edges", "Users per check"]),
        ("4 h h", ["Throughput T by reach δ, spatio-temporal"]),
        ("5", ["Best Λ: spatio-temporal", "Estimated peak T of the best Λ"]),
    ],
)
def test_a_figure_is_the_picture_on_screen(app, keys, titles):
    session = app(**SMALL).press(keys).settle()
    assert [chart.title for chart in session.state.page.charts()] == titles
    session.press("e 3").type("figure")
    assert Path("figure.png").read_bytes().startswith(b"\x89PNG")


def test_a_first_start_with_last_opens_the_tour(app):
    assert "so this is the tour" in app(last=True).words


def test_an_overlay_that_only_a_saved_sweep_holds_is_named_by_that_sweep(app, run):
    write_files()
    assert run("sweep --runs 2 --loads 0.3,0.6 --overlay points.csv --output a.json").status == 0
    Path("points.csv").unlink()
    session = app("a.json").settle()
    assert "aloha-tui sweep a.json" in session.press("e c").words
    assert "No file has the points" in session.press("escape").set("slots", "9").settle().press("e c").words
