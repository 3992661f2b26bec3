"""What a file says to show."""

import re
import shutil
from pathlib import Path

import pytest

from aloha_tui.files.scenes import scene_text
from aloha_tui.model.scenario import Scenario
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.text.errors import InputError
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.table import new_scene
from aloha_tui.views.theory.state import TheoryState


def scene_in(text):
    Path("lab.toml").write_text(text, "utf-8")
    return open_source("lab.toml").scene


def test_keys_of_what_to_show_are_read_as_people_write_them():
    scene = scene_in(
        'View = Study\nshow = "Ceiling, heuristic"\ncursor = 0,4\n[Study]\nvary = Stations\nHeat = throughput'
    )
    assert (scene.view, scene[CurvesState].show, scene[CurvesState].cursor) == ("study", ("heuristic", "ceiling"), 0.4)
    assert (scene[StudyState].vary, scene[StudyState].heat) == ("stations", "throughput")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('runs = 5\nshow = ["celing"]', 'line 2: show = .* Did you mean "ceiling"'),
        ("view = map3", 'view = "map3" is not a choice'),
        ("theory = 3", r"theory is not a table. Write \[theory\]"),
        ("[theory]\nlaod = 3", 'line 2: theory: "laod" is not a known key. Did you mean "load"'),
        ("[theory]\nnominal = maybe", "neither true nor false"),
        ("axis = [1]", "is not a range"),
    ],
)
def test_a_mistake_names_its_key(text, message):
    with pytest.raises(InputError, match=message):
        scene_in(text)


def test_a_random_frame_that_was_edited_by_hand_is_no_longer_called_random():
    text = scene_text(new_scene().updated(DecodeState, shown=ShownFrame.drawn(Scenario(stations=3), run=4, users=5)))
    assert scene_in(text).shown.random
    assert not scene_in(re.sub(r"slots = \[.*?\]", "slots = [1]", text, count=1)).shown.random


def test_a_preset_leaves_the_guides_and_the_view_alone(app):
    scene = app(runs="2").press("c 3 m o").type("irsa").scene
    assert (scene.view, scene[TheoryState].picture, scene[CurvesState].show) == ("theory", "degrees", ("ceiling",))


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("delta", "not KEY=VALUE"),
        ("degrees=0.5x + 0.5x^2", "quotes around a value"),
        ("delta='3", "quote is not closed"),
        ("dleta=3", 'Did you mean "delta"'),
        ("slots=1", 'compare = "slots=1": degrees = "x^2" needs 2 slots'),
    ],
)
def test_a_bad_variation_is_named(run, option, message):
    status, _, err = run("sweep --compare", option)
    assert (status, message in err) == (2, True)


def test_a_variation_as_an_option_is_that_of_a_file(run):
    scene_in('runs = 2\ncompare = [{ radius = 0.1, degrees = "0.5x + 0.5x^2" }]')
    typed = run("sweep --runs 2 --format csv --compare", "radius=0.1 degrees='0.5x + 0.5x^2'")
    assert typed.out == run("sweep lab.toml --format csv").out


def test_a_damaged_last_scene_is_named(run, tmp_path):
    (folder := tmp_path / "state" / "aloha-tui").mkdir(parents=True)
    (folder / "last.json").write_text('{"format": 1, "frame": 3}')
    assert "the last scene is damaged" in run("--last").err


INPUTS = {
    "masts.csv": "name,lat,lon\nroof,47.37,8.54\nhill,47.35,8.49\nport,47.36,8.56",
    "people.csv": "lat,lon,population\n47.37,8.53,50\n47.35,8.5,20\n47.34,8.57,9",
    "others.csv": "lat,lon\n47.36,8.52\n47.37,8.55",
    "curve.csv": "sinr,per\n0,1\n3,0.5\n6,0",
    "mix.txt": "1 0.5\n3 0.5",
    "points.csv": "0.3,0.2\n0.5,0.3",
    "lab.toml": """layout = "masts.csv"
population = "people.csv"
range_km = 3
error_curve = "curve.csv"
overlay = "points.csv"
runs = 3
loads = "0.1:1:0.1"
[study]
vary = "population"
values = "people.csv; others.csv"
second = "degrees"
second_values = "x^2; mix.txt"
[optimize]
max_degree = 1""",
}


@pytest.mark.parametrize("keys", ["2 f", "2", "3", "4", "5", "6 v"])
def test_a_saved_scene_and_a_page_need_none_of_their_files(app, quick, keys):
    Path("inputs").mkdir()
    for name, text in INPUTS.items():
        Path("inputs", name).write_text(text)
    session = app("inputs/lab.toml").settle().press(keys).settle()
    numbers = session.state.page.report().as_csv().replace("inputs/", "")
    session.press("s").type("mine").add_page("Mine")
    shutil.rmtree("inputs")
    assert app("mine.toml").settle().state.page.report().as_csv() == numbers
    assert app("talk.toml").settle().state.player.picture().report().as_csv() == numbers


def test_values_that_are_typed_again_read_their_files_again(app):
    session = app(view="study", runs="2", loads="0.5").set("vary", "degrees")
    for degree in (3, 4):
        Path("mix.txt").write_text(f"{degree} 1")
        assert session.set("values", f"x^{degree - 2}; mix.txt").settle().state.page.study.values[1].mean == degree
