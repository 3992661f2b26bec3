"""Work made by hand is unsaved until it is saved: a frame, a plan of stations, or the text of a lesson's page."""

import os
from pathlib import Path

import pytest

from aloha_tui import load
from aloha_tui.files import recovery
from aloha_tui.tui.dialogs.recovering import offer_recovery
from aloha_tui.tui.terminal.memory import Memory

MAKING = {
    "a plan of stations": "i A escape",
    "an edited frame": "1 i / 8 enter 3 escape",
    "the text of a lesson's new page": "P enter M i n e enter W o r d s escape",
}


@pytest.fixture
def session(app):
    return app(runs=2, layout="grid", stations=4, view="map").settle()


@pytest.mark.parametrize("work", MAKING)
def test_quitting_asks(session, work):
    assert f"Not saved yet: {work}." in session.press(MAKING[work]).press("q").words
    assert session.press("c").app.return_code is None
    assert session.press("q d").app.return_code == 0
    assert not list(Path().iterdir())


def test_quitting_can_save_all_three(session):
    session.press(" ".join(MAKING.values())).press("q s").type("frame").press("s").type("plan")
    session.press("s" + " enter" * 6)
    assert (session.app.return_code, load("plan.toml").stations, load("frame.toml")) == (0, 5, session.frame)
    assert 'title = "Mine"\nsay = "Words"' in Path("talk.toml").read_text("utf-8")


@pytest.mark.parametrize("keys", ["o c r d s a enter", ": s e t space l a y o u t enter h e x enter"])
def test_a_key_that_would_drop_a_plan_asks(session, keys):
    assert "Not saved yet: a plan" in session.press(MAKING["a plan of stations"]).press(keys).words
    assert session.press("escape").scene.scenario.stations == 5


@pytest.mark.parametrize(("keys", "asks"), [("s enter", False), ("z", False), ("s enter i A escape", True)])
def test_a_plan_is_unsaved_only_while_it_differs_from_what_was_saved(session, keys, asks):
    assert (session.press(f"{MAKING['a plan of stations']} {keys} q").app.return_code is None) == asks


def test_typing_goes_on_with_a_pages_draft(session):
    session.press(MAKING["the text of a lesson's new page"]).press("P enter enter ! escape")
    assert session.state.draft == {"title": "Mine", "say": "Words!"}


def test_last_leaves_the_work_of_a_running_app_alone(app, session):
    (memory := Memory(None)).note(session.press(MAKING["an edited frame"]).state)
    memory.write()
    assert app(last=True).press("q d").app.return_code == 0
    assert memory.kept["frame"].exists()


def left_unsaved(session, monkeypatch):
    """End an app without asking, and make its files look like those of a process that is gone."""
    (memory := Memory(None)).note(session.state)
    memory.write()
    assert recovery.waiting_for_recovery() == []
    monkeypatch.setattr(recovery, "_is_in_use", lambda path: False)


def started_again(app):
    session = app(runs=2)
    session.app.call_later(session.app.act, lambda: offer_recovery(session.state))
    return session.press("ctrl+l")


def test_a_later_start_offers_each_kind(app, session, monkeypatch):
    left_unsaved(session.press(" ".join(MAKING.values())), monkeypatch)
    again = started_again(app).until("Recover a").press("r r r")
    assert (again.frame, again.state.draft["title"], again.state.draft["say"]) == (session.frame, "Mine", "Words")
    assert again.scene.scenario.layout == session.scene.scenario.layout
    assert again.state.unsaved.keys() == {"frame", "plan", "page"}


@pytest.mark.parametrize(("key", "offered"), [("a", 1), ("escape", 1), ("r", 1), ("x", 0)])
def test_what_was_left_is_offered_until_it_is_given_up_and_is_kept_even_then(app, session, monkeypatch, key, offered):
    left_unsaved(session.press(MAKING["a plan of stations"]), monkeypatch)
    notice = started_again(app).until("Recover a plan").press(key).state.notice
    files = list(Path(os.environ["XDG_STATE_HOME"]).rglob("unsaved-*"))
    assert key != "x" or f"it stays in {files[0]}" in str(notice)
    assert (len(recovery.waiting_for_recovery()), [load(file).stations for file in files]) == (offered, [5])
