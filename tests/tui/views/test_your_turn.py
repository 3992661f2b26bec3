"""Your turn, by keys and by mouse."""

import pytest

from aloha_tui.views.decode.state import DecodeState
from support.lessons import talk

HINTS = ("readable next", "collected 0", "Collected by", "step 0", "│ left ")


@pytest.mark.parametrize("source", ["tour", "textbook"])
def test_hints_and_totals_go_and_come_back(app, source):
    session = app(source)
    before = session.strips
    shown = session.press("t").text.rpartition("\n")[0]
    assert not [hint for hint in HINTS if hint in shown]
    assert not any(segment.style and segment.style.underline for strip in session.strips for segment in strip)
    assert session.press("escape").strips == before


def test_the_textbooks_frame_by_keys(app):
    session = app("textbook").press("t right right enter")
    assert "Not slot 2: U3 and U4 are both still there." in session.words
    assert "gives U1" in session.press("left enter").words
    assert "Not yet" in session.press("n").words
    assert "gives U2" in session.press("right right space").words
    assert "gives U2" not in session.press("z").words
    session.press("h h enter h h enter h h enter")
    assert "Solved" not in session.words
    assert "Right. Collected 4 of 6. U5 and U6 are stuck" in session.press("n").words
    solved = session.strips
    assert session.press("right enter h").strips == solved


def test_arrows_go_round_the_table(app):
    session = app("tour").press("t up left left")
    assert session.scene[DecodeState].turn.chosen == (4, 3)
    assert "gives U2" in session.press("down right enter").words


@pytest.mark.parametrize(("source", "place", "words"), [("tour", "U2", "gives U2"), ("textbook", "slot 1", "gives U1")])
def test_a_click_reads_a_slot(app, source, place, words):
    assert words in app(source).press("t").click(place).words


def test_another_decoder_or_frame_begins_anew(app):
    session = app("tour").press("t left enter d")
    assert "there, and nowhere else" in session.words
    assert "A slot can be read if" in session.press("enter r").words


def test_a_crowd_is_refused_with_a_way_out(app):
    session = app("paper-delta3").press("1 t")
    assert "at most 8 stations" in session.words
    assert "Your turn" in session.press("f t").words


def test_an_exercise_page_is_still_until_it_is_tried(app):
    session = app(talk('[[page]]\nsource = "textbook"\nexercise = true\nask = "Who?"\n'))
    still = session.strips
    assert "L try it yourself" in session.words
    assert "collected" not in session.words
    assert session.press("enter h").strips == still
    assert "gives U1" in session.press("L right enter").words
    assert session.press("L").strips == still
    assert "Collected 4 of 6" in session.press("end").words
