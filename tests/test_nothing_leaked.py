"""A file that is made to be passed on holds no folder's name, no notes and, for students, no solutions."""

import os
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from aloha_tui import Scenario, load, loss_map, save, study, sweep, traffic
from aloha_tui.display.export.rendering import ALL_KINDS
from aloha_tui.text.paths import file_names, without_folders
from support.lessons import talk
from support.marks import slow_but_the_first
from support.searching import shorten_searches
from support.values import write_files

TELLING = "dr-telltale"
SMALL = "--slots 6 --runs 2"


@pytest.fixture
def folder(monkeypatch):
    """The working folder and the home, with inputs in it."""
    (path := Path(f"{TELLING}'s data").absolute()).mkdir()
    monkeypatch.chdir(path)
    monkeypatch.setenv("HOME", str(path))
    write_files()
    Path("degrees.csv").write_text("2,0.5\n3,0.5\n")
    Path("errors.csv").write_text("SINR (dB),PER\n-3,0.9\n9,0.1\n")
    shorten_searches(monkeypatch)
    return path


def all_text(path):
    """What can be read out of a file, in its content or beside it."""
    found = [path.read_bytes().decode(errors="replace")]
    if path.suffix == ".pdf":
        document = PdfReader(path)
        found += [str(dict(document.metadata)), *(page.extract_text() for page in document.pages)]
    if path.suffix == ".png":
        with Image.open(path) as image:
            found.append(str(image.info))
    return " ".join(found)


def assert_no_folder_in(pattern):
    files = list(Path().glob(pattern))
    assert files
    for file in files:
        assert TELLING not in all_text(file), file
        file.unlink()


@pytest.mark.parametrize(
    ("words", "kinds"),
    slow_but_the_first(
        [
            (f"sweep @sites.csv --compare layout=@three.csv --overlay @points.csv {SMALL}", ALL_KINDS),
            (f"sweep --degrees @degrees.csv --error-curve @errors.csv --population @people.csv {SMALL}", ALL_KINDS),
            (f"study layout @sites.csv;@three.csv --and population=@people.csv;none {SMALL}", ALL_KINDS),
            (f"map @sites.csv --against @three.csv --population @people.csv {SMALL}", (*ALL_KINDS, "geojson", "toml")),
            (f"traffic @sites.csv --compare layout=@three.csv --frames 4 {SMALL}", ALL_KINDS),
            (f"theory --degrees @degrees.csv {SMALL}", ALL_KINDS),
            (f"optimize @sites.csv --max-degree 2 --decoder temporal {SMALL}", ALL_KINDS),
            ("decode @sites.csv --slots 4 --users 5", ("text", "csv", "json", "svg", "html", "pdf")),
        ]
    ),
)
def test_no_export_of_a_command_names_a_folder(run, folder, words, kinds):
    quoted = str(folder).replace("'", "\\'").replace(" ", "\\ ")
    typed = [word.replace("@", f"{quoted if word.startswith('layout=') else folder}/") for word in words.split()]
    for kind in kinds:
        outcome = run("", *typed, "--output", folder / f"out.{'txt' if kind == 'text' else kind}")
        assert outcome.status == 0, outcome.err
        assert_no_folder_in("out*")


@pytest.mark.parametrize("kind", slow_but_the_first(["tex", "json", "csv", "svg", "pdf", "png"]))
def test_no_export_of_python_names_a_folder(folder, kind):
    scenario = Scenario(layout=folder / "sites.csv", population="~/people.csv", slots=6, runs=2, loads="0.3,0.6")
    other = str(folder / "three.csv")
    for result in (
        sweep(scenario, compare=[{"layout": other}]),
        study(scenario, "layout", [str(folder / "sites.csv"), other]),
        loss_map(scenario, against=other),
        traffic(scenario, frames=4, runs=2, compare=[{"layout": other}]),
    ):
        save(result, folder / f"out.{kind}")
        assert_no_folder_in("out*")


@pytest.mark.parametrize("view", slow_but_the_first(["curves", "map", "study", "decode"]))
def test_nothing_that_the_app_writes_names_a_folder(app, folder, view):
    session = app(str(folder / "sites.csv"), view=view, population=str(folder / "people.csv"), slots=6, runs=2)
    if view == "study":
        session.set("vary", "layout").set("values", f"{folder}/sites.csv; {folder}/three.csv")
    for key in "1234" if view == "decode" else "123456":
        session.settle().press(f"e {key}").type("out")
        assert_no_folder_in("out*")
    session.press("s").type("out").add_page()
    saved = Path("out.toml").read_text("utf-8")
    os.chdir(folder.parent)
    assert (
        load(folder / "out.toml").stations == (session.frame if view == "decode" else session.scene.scenario).stations
    )
    assert TELLING not in saved + (folder / "talk.toml").read_text("utf-8")


@pytest.mark.parametrize("kind", ["html", "pdf", "txt", "csv", "json"])
def test_a_students_copy_has_no_folder_no_notes_and_no_solution(run, folder, kind):
    talk(
        f'[[page]]\nsource = "{folder}/sites.csv"\nruns = 2\nnotes = "NOTES"\n'
        '[[page]]\nsource = "textbook"\nexercise = true\nask = "Try."\nsay = "SOLUTION"\n'
        '[[page]]\nstep = "end"\nmax_iterations = 9\nsay = "SOLUTION"\nnotes = "NOTES"'
    )
    assert run("lesson", folder / "talk.toml", "--for-students", "--output", f"out.{kind}").status == 0
    text = all_text(Path(f"out.{kind}"))
    assert [word for word in (TELLING, "NOTES", "SOLUTION", "B1 reads") if word in text] == []


def test_a_command_line_keeps_all_but_its_folders(folder):
    line = "sweep --degrees 1/2x+1/2x^2 --compare 'layout={0}sites.csv' near/by.csv --output {0}out.pdf /no/such.csv"
    assert without_folders(line.format(f"{folder}/")) == line.format("").replace("/no/", "no/")


def test_files_of_one_name_stay_apart():
    assert file_names(["/a/x.csv", "x^2", "/b/x.csv", "/a/x.csv", "y.csv", "/a/y.csv"]) == {
        "/a/x.csv": "x.csv",
        "/b/x.csv": "(2) x.csv",
        "/a/y.csv": "(2) y.csv",
    }
