"""Figures for a paper: LaTeX sets them, users' text stays text, and each names the command that makes it again."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from aloha_tui import Scenario, save, sweep

NAME = r"a_b & 100% {x} $y$ #1 \input{nothing} ^^5c ~ [1], Zürich 東京"
FIGURES = {
    "floor": "sweep error-floor --runs 300",
    "theirs": "sweep theirs.toml",
    "family": "study degrees x;x^2 --and slots=10,20 --runs 3",
    "cells": "study delta 2,3 --and boundary=square,torus --heat metric --runs 3",
    "bands": "study delta 2,3 --heat collected --runs 3",
    "map": "map town --runs 20 --worth",
    "gain": "map gateways --runs 20 --against spatial --worth",
    "degrees": "theory --picture degrees --runs 3",
}
LARGEST = {
    "curves": "sweep --stations 30 --slots 70 --runs 2 --loads 0.0005:1:0.0005 --metric loss --show intervals "
    + " ".join(f"--compare delta={delta}" for delta in (5, 7, 9, 12, 15)),
    "heat": "study delta 0.1:20:0.1 --stations 5 --runs 2 --heat throughput",
    "map": "map --layout hex --stations 3000 --slots 4 --delta 0.5 --runs 3 --cells 60",
}
"""At the limits of a sweep, a study and a map."""


@pytest.mark.skipif(
    not shutil.which("kpsewhich") or subprocess.run(["kpsewhich", "pgfplots.sty"], capture_output=True).returncode,
    reason="needs LaTeX with pgfplots",
)
@pytest.mark.parametrize("figures", [FIGURES, LARGEST], ids=["usual", "largest"])
def test_latex_sets_them_within_a_column(run, figures):
    Path("theirs.toml").write_text(
        f"runs = 3\noverlay = [{{ name = '{NAME}', metric = 'throughput', points = [[0.5, 0.2]] }}]", "utf-8"
    )
    for name, words in figures.items():
        assert run(words, "--output", f"{name}.tex").status == 0
    body = "".join(rf"\input{{{name}}}" for name in figures)
    Path("paper.tex").write_text(
        rf"\documentclass[twocolumn]{{article}}\usepackage{{pgfplots}}"
        rf"\begin{{document}}\parindent0pt {body}\end{{document}}"
    )
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "paper"], capture_output=True, errors="replace")
    assert (done.returncode, re.findall(r"Overfull \\hbox.*", done.stdout)) == (0, [])
    if shutil.which("pdftotext") and figures is FIGURES:
        text = subprocess.run(["pdftotext", "paper.pdf", "-"], capture_output=True, text=True).stdout
        assert "& 100% {x} $y$ #1 \\input{nothing}" in " ".join(text.split())
        assert "floor (approx.)" in text


@pytest.mark.parametrize("words", list(FIGURES.values())[2:4])
def test_the_command_inside_makes_it_again(run, words):
    assert run(words, "--workers", 1, "--output", "figure.tex").status == 0
    assert "--workers" not in remade(run, Path("figure.tex"))


def remade(run, path):
    first = path.read_text("utf-8")
    path.unlink()
    assert run("", *shlex.split(first.split("\n")[1])[2:]).status == 0
    assert path.read_text("utf-8").split("\n")[2:] == first.split("\n")[2:]
    return first


def test_also_from_python_and_from_the_app(run, app):
    save(sweep(Scenario(runs=5, delta=5), decoders="spatial"), "figure.tex", metric="loss", show="intervals")
    remade(run, Path("figure.tex"))
    app("paper-delta3", runs="5").settle().press("k + h > m").settle().press("e 6").type("app")
    assert "--compare" in remade(run, Path("app.tex"))


@pytest.mark.parametrize("kind", ["pdf", "png"])
def test_the_metadata_has_the_command(run, kind):
    pytest.importorskip("matplotlib")
    assert run(f"sweep --runs 2 --output figure.{kind}").status == 0
    assert f"aloha-tui sweep --runs 2 --output figure.{kind}".encode() in Path(f"figure.{kind}").read_bytes()


def test_panels_are_a_column_wide_stacked_in_a_pdf_and_side_by_side_in_a_png(run):
    """A panel is 3.45 by 2.7 inches, and 0.1 higher for each line of the longest legend."""
    words = "traffic --stations 4 --slots 5 --runs 2 --frames 20 --compare attempts=1 --picture time"
    assert [run(words, "--output", name).status for name in ("f.pdf", "f.png")] == [0, 0]
    pdf, png = PdfReader("f.pdf"), Image.open("f.png")
    box = pdf.pages[0].mediabox
    panels, high = round(png.width / 450 / 3.45), png.height / 450
    assert panels > 1
    assert [png.width / 450, box.width / 72, box.height / 72] == pytest.approx(
        [3.45 * panels, 3.45, high * panels], abs=0.02
    )
    assert run(words, "--compare", "attempts=2", "--output", "more.png").status == 0
    assert Image.open("more.png").height / 450 > high + 0.09 > 2.9
    assert (pdf.metadata.subject[:17], png.text["Description"][:17]) == ("aloha-tui traffic",) * 2
