"""Pages of text."""

import pytest

from aloha_tui.display.cells.canvas import Canvas
from aloha_tui.display.cells.look import Look
from aloha_tui.display.cells.markdown import draw_markdown, lines_of


def drawn(text, width=40, height=12):
    draw_markdown(canvas := Canvas(width, height, Look()), text)
    return [line.rstrip() for line in canvas.plain().split("\n")]


def test_blocks_lists_and_line_breaks_stand_in_the_middle():
    lines = drawn("# Head\n\none\ntwo\n\n1. first\n   - inner\n2. second\n\ncode:\n\n    x  y", 29, 13)
    expected = ["Head", "", "one", "two", "", "1. first", "   • inner", "2. second", "", "code:", "", "    x  y"]
    assert lines[:12] == [" " * 9 + line if line else "" for line in expected]


def test_emphasis_has_its_colours():
    (line,) = lines_of("a **b** *c* `d`")
    assert [span for span in line.words if span[0].strip()] == [
        ("a ", "text"), ("b", "bright bold"), ("c", "key"), ("d", "bright"),
    ]  # fmt: skip


@pytest.mark.parametrize("text", ["T = G*e^(-G)*m", "<b>x</b> &amp; [a](b) [red]", "snake_case_name", "$x^{2}$"])
def test_anything_else_stays_text(text):
    assert text in "".join(drawn(text))


def test_too_much_loses_its_empty_lines_and_then_says_so():
    text = "\n\n".join(f"line {number}" for number in range(6))
    assert [line.strip() for line in drawn(text, height=6)] == [f"line {number}" for number in range(6)]
    assert "more than fits" in drawn(text, height=5)[-1]


def test_a_mark_in_a_piece_of_its_own_joins_its_letter_on_any_row():
    canvas = Canvas(3, 4, Look())
    canvas.part(0, 1).write(0, 1, ["e", ("\u0301", "dim")])
    assert [line.strip() for line in canvas.plain().split("\n")][:3] == ["", "", "e\u0301"]
