"""While a key's work goes on, the screen answers, and later keys are carried out in their order."""

import re
import threading
from pathlib import Path

import pytest

from aloha_tui.lessons import reading as lessons
from aloha_tui.tui.state import State
from aloha_tui.tui.turns import Input, Turns
from aloha_tui.tui.views.decode import DecodeView
from aloha_tui.views.decode.state import DecodeState
from support import PATIENCE
from support.lessons import talk


@pytest.fixture
def held(app, monkeypatch):
    """An app whose changes to the scene take until they are let go."""
    session, go, real = app(), threading.Event(), State._changed

    def changed(state, old, *arguments):
        new = real(state, old, *arguments)
        assert new.frame is old.frame or go.wait(PATIENCE)
        return new

    monkeypatch.setattr(State, "_changed", changed)
    monkeypatch.setattr("aloha_tui.tui.turns.PATIENCE", 0.2)
    session.impatient = True

    def let_go():
        go.set()
        session.impatient = False
        return session.until(lambda: not session.state.turns.waiting)

    yield session, let_go
    go.set()


def test_the_old_picture_stays_up_under_a_sign(app, held):
    session, let_go = held
    session.press("r right right").until("Working…")
    assert "step 0 of 9" in session.text
    assert (let_go().text, "Working" in session.text) == (app().press("r right right").text, False)


def test_another_view_and_the_help_show_at_once(held):
    session, let_go = held
    tour = session.frame
    session.press("r 3").until(lambda: session.scene.view == "theory")
    session.press("?").until("Help")
    assert (session.frame, session.app.return_code) == (tour, None)
    assert ("Help" in let_go().text, session.scene.view, session.frame == tour) == (True, "theory", False)


@pytest.mark.parametrize(("seconds", "stops"), [(0, True), (PATIENCE, False)], ids=["late", "typed ahead"])
def test_escape_stops_the_work(held, monkeypatch, seconds, stops):
    monkeypatch.setattr("aloha_tui.tui.input_order.SECONDS_TO_STOP", seconds)
    session, let_go = held
    tour = session.frame
    assert ("esc stops" in session.press("r").until("Working…").text) == stops
    assert re.search(r" Working… \d+ s(  esc stops)? ?$", session.text.splitlines()[-1])
    assert ("Stopped." in session.press("escape").text) == stops
    assert (let_go().frame == tour) == stops


def test_ctrl_c_does_not_wait(held):
    assert held[0].press("r ctrl+c").app.return_code == 130


def test_a_click_on_a_picture_that_is_about_to_change_is_dropped(held):
    session, let_go = held
    session.press("r").click("U1")
    assert let_go().scene[DecodeState].inspect is None


def test_a_slow_drawing_holds_up_no_key(app, monkeypatch):
    session, go, real = app(), threading.Event(), DecodeView.painter

    def painter(view):
        paint = real(view)
        return lambda canvas: go.wait(PATIENCE) and paint(canvas)

    monkeypatch.setattr(DecodeView, "painter", painter)
    monkeypatch.setattr("aloha_tui.tui.turns.PATIENCE", 0.2)
    session.impatient = True
    session.press("right right right").until("Drawing…")
    assert (session.scene[DecodeState].step, "step 0 of 9" in session.text) == (3, True)
    go.set()
    session.until("step 3 of 9").until(lambda: "Drawing" not in session.text)


@pytest.mark.parametrize("keys", ["1 i / 8 enter 3 escape s enter end", "2 k + m s enter z", "6 i A escape q s enter"])
def test_keys_give_the_same_whether_or_not_their_work_is_left_and_taken_up_again(app, monkeypatch, keys):
    def outcome():
        scene = app(runs=2).press(keys[0]).settle().press(keys[2:]).scene
        (file,) = Path().iterdir()
        text = file.read_text("utf-8")
        file.unlink()
        return scene.frame, scene.scenarios, scene[DecodeState].step, text

    in_one_piece = outcome()
    monkeypatch.setattr("aloha_tui.tui.turns.PATIENCE", 0)
    assert outcome() == in_one_piece


def test_a_page_is_added_without_reading_an_open_lesson_again(app, monkeypatch):
    session = app(talk('[[page]]\nsource = "textbook"\n' * 20)).press("L")
    pages, real = [], lessons.with_pages

    def with_pages(before, tables, *arguments):
        pages.append(len(tables))
        return real(before, tables, *arguments)

    monkeypatch.setattr("aloha_tui.lessons.reading.with_pages", with_pages)
    monkeypatch.setattr("aloha_tui.opening.recording.with_pages", with_pages)
    assert ("page 21 of talk.toml" in session.add_page().words, max(pages)) == (True, 1)


def test_a_handler_that_skips_a_call_when_it_runs_again_gets_each_result_from_its_own_function():
    done, go, seen = threading.Event(), threading.Event(), []
    turns = Turns(done.set)

    def handler():
        if not go.is_set():
            turns.aside("Drawing", lambda: go.wait(PATIENCE) and "page")
        seen.append(turns.aside("Drawing", lambda: "axis"))

    turns.waiting.append(Input(handler))
    while not turns.try_first(lambda call: call()):
        go.set()
        assert done.wait(PATIENCE)
    assert seen == ["axis"]
