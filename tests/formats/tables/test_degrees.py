"""Λ from a file."""

import shutil
from pathlib import Path

import pytest

from aloha_tui import Degrees, InputError, Scenario, load
from support import DATA

LIVA = Degrees.parse("0.5x^2 + 0.28x^3 + 0.22x^8")


def degrees_from(text):
    Path("table.txt").write_text(text, "utf-8")
    return Scenario(degrees="table.txt").degrees


def test_the_option_and_a_key_beside_its_file(run):
    assert run("theory --format json --degrees", DATA / "degree-table.txt").json["scenario"]["degrees"] == str(LIVA)
    Path("lab").mkdir()
    shutil.copy(DATA / "degree-table.txt", "lab")
    Path("lab/lab.toml").write_text('degrees = "degree-table.txt"')
    assert load("lab/lab.toml").degrees == LIVA


@pytest.mark.parametrize(
    "text",
    [
        "degree,weight,remark\n2,0.5,checked\n3,0.28,\n8,0.22,as in the paper\n",
        "degree,weight\n2,0.5\n3,0.28\n8,0.22\n",
        "Table 1 of Liva\nq;Λ\n2;0,5\n3;0,28\n\n8;0,22;\n",
        "2\t50%\n3\t28 %\n8\t22%  # the rest\n",
        '"0.5","2"\n"0.28","3"\n"0.22","8"',
        "2.000e+00 5.000e-01\n3.000e+00 2.800e-01\n8.000e+00 2.200e-01",
        "# Liva\nΛ(x) = 0.5x^2 +\n0.28x^3 + 0.22x^8\n",
    ],
)
def test_forms(text):
    assert degrees_from(text) == LIVA


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 0.5\n3 0.5\n4 0.001 x", "line 3 is not a degree and its weight"),
        ("2 0.5\n3 0.3", "sum to 0.8"),
        ("0.5\n0.5", "bare list"),
        ("d,λ\n2,0.4\n3,0.6", "counts edges"),
        ("Edge distribution\n2 0.4\n3 0.6", "counts edges"),
        ("\\lambda(x) = 0.25 + 0.75x^2", r"Λ = 0.5x\^1 \+ 0.5x\^3"),
    ],
)
def test_mistakes(text, message):
    with pytest.raises(InputError, match=f"table.txt: .*{message}"):
        degrees_from(text)
