"""Keys of one's own."""

import re

import pytest

from aloha_tui.files.saved_state import keys_file
from aloha_tui.scene.key_bindings import REBOUND
from aloha_tui.views.traffic.state import TrafficState
from support import ROOT
from support.lessons import talk


@pytest.fixture
def keys():
    def write(text):
        keys_file().parent.mkdir(parents=True)
        keys_file().write_text(text, "utf-8")

    yield write
    REBOUND.clear()


def test_a_rebound_key_acts_and_shows_everywhere(app, keys):
    keys('help = "F2"\nexport = "E"\nRight = ["j", "ctrl-n"]\n')
    session = app(size=(100, 90))
    assert "f2 help" in session.text
    assert "step 2 of" in session.press("j ctrl+n right e").words
    assert session.state.dialog is None
    assert re.search(r"j ctrl\+n +one step on", session.press("f2").text)
    assert re.search(r"export a picture.* E", session.press("escape : e x p o r t").text)


def test_a_lesson_takes_them_too(app, keys):
    keys('next-click = "n"\nlesson = "X"\n')
    session = app(talk())
    assert "n next  X explore" in session.text
    assert "X lesson" in session.press("n X").text


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('exprot = "E"', "exprot.* is no action.*export"),
        ('export = "j"\nopen = "j"', "j is for both (export and open|open and export)"),
        ('export = "hyper+e"', r"hyper\+e.* is no key"),
        ('export = "ctrl+c"', r"cannot have ctrl\+c"),
        ("export = ", "keys.toml.*line 1"),
    ],
)
def test_a_mistake_is_named_and_the_usual_key_stays(app, keys, text, named):
    keys(text)
    session = app()
    assert re.search(named, session.words), session.words
    assert session.press("o" if "so open" in session.words else "e").state.dialog


@pytest.mark.parametrize("key", ["o", "k"])
def test_a_users_key_wins_over_a_usual_one(app, keys, key):
    keys(f'export = "{key}"')
    session = app(runs="2").press("2").settle()
    assert (session.state.notice, "Export" in session.press(key).text) == (None, True)


def test_two_actions_may_swap_their_keys(app, keys):
    keys('export = "o"\nopen = "e"')
    session = app()
    assert session.state.notice is None
    assert "Export" in session.press("o").text


def test_the_docs_name_every_action(app):
    docs = (ROOT / "docs" / "app.md").read_text("utf-8")
    assert not {action.name for actions in app().app._contexts() for action in actions} - set(
        re.findall(r"[\w-]+", docs)
    )


def test_a_users_key_wins_over_one_that_is_new(app, keys):
    keys('theory = "7"\nslot-7 = "f7"\nkeep = "space"')
    session = app("paper-delta3", runs="3")
    assert session.state.notice is None
    assert session.press("7").scene.view == "theory"
    assert session.click("Traffic").press("space").scene[TrafficState].kept
    assert "space keep" in session.resize(140, 30).press("f9").text
    assert "play" not in session.text.split("\n")[-1]
