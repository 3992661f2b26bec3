"""Combining marks and joiners survive on screen and in every export."""

import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib import get_data_path
from pypdf import PdfReader

from aloha_tui.display.cells import Canvas, Look
from aloha_tui.display.export.latex import escaped
from aloha_tui.display.export.shapes import WIDE, shapes_of
from aloha_tui.tui.terminal.screen_copy import ScreenCopy
from support.reading import write

WORDS = ["तीन स्टेशन", "ผู้ใช้ห้าคน", "می\u200cرود", "क्\u200dष", "x\u0304", "q\u0302", "基地"]


def lesson(title, say=""):
    return write("talk.toml", f'[[page]]\nsource = "tour"\ntitle = "{title}"\nsay = "{say}"\n')


@given(st.lists(st.sampled_from(WORDS), min_size=1, max_size=4))
def test_a_canvas_and_the_terminals_copy_keep_the_text(words):
    text, canvas = " ".join(words), Canvas(60, 1, Look())
    assert (canvas.write(0, 0, text), canvas.plain()) == (canvas.measure(text), text)
    assert re.sub(r"\x1b\[[\d;]*[Hm]", "", ScreenCopy(60, 1).thinned(f"\x1b[1;1H{text}")) == text


def test_a_mark_takes_no_cell_and_goes_with_its_letter():
    canvas = Canvas(6, 1, Look())
    canvas.write(0, 0, [("基", "dim"), ("\u0304x\u0304", "text"), ("b", "accent reverse")])
    shapes = shapes_of(canvas.lines(), canvas.look)
    assert (canvas.plain(), shapes.texts[-1].x, shapes.width) == ("基\u0304x\u0304b", 3 * WIDE, 6 * WIDE)
    canvas.write(2, 0, "y")
    assert canvas.plain() == "基\u0304yb"


def test_a_lesson_on_screen_and_as_html(app, run):
    name = lesson(WORDS[0], " ".join(WORDS[1:]))
    assert run("lesson --output talk.html", name).status == 0
    for text in (app(name).settle().text, Path("talk.html").read_text("utf-8")):
        assert [word for word in WORDS if word not in text] == []


def test_tex_keeps_accents_and_whole_words(run):
    assert escaped("x\u0304 λ\u0302") == r"\={x} \^{$\lambda$}"
    write("a.csv", f"x,{WORDS[1]},b\n0.1,0.1,0.2\n")
    assert "LuaLaTeX" in run("sweep --runs 2 --loads 0.1,0.2 --overlay a.csv --output a.tex").err
    assert WORDS[1] in Path("a.tex").read_text("utf-8")


@pytest.mark.parametrize("installed", [True, False])
@pytest.mark.parametrize("command", ["lesson talk.toml", "sweep --runs 2 --loads 0.1,0.2 --overlay a.csv"])
def test_a_pdf_finds_a_font_or_warns(run, monkeypatch, command, installed):
    letter = "\u2a3f"  # of matplotlib's fonts, only STIX has it
    fonts = ["nowhere.ttf", f"{get_data_path()}/fonts/ttf/STIXGeneral.ttf"]
    monkeypatch.setattr("aloha_tui.display.export.fonts._installed", lambda: fonts[: 1 + installed])
    lesson(f"A {letter}")
    write("a.csv", f"x,A {letter},b\n0.1,0.1,0.2\n")
    warned = f"No installed font has {letter}, " in run(command, "--output", "a.pdf").err
    embedded = [font["/BaseFont"] for font in PdfReader("a.pdf").pages[0]["/Resources"]["/Font"].values()]
    assert (warned, any("STIX" in name for name in embedded)) == (not installed, installed)
