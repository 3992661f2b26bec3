"""Each kind of file that releases 1.1.0 and 1.2.0 save opens whole. Their inputs are long gone."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest

from aloha_tui import load
from aloha_tui.files.saved_state import keys_file
from aloha_tui.files.scenes import scene_text
from aloha_tui.opening.sources import open_source
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.table import VIEWS
from aloha_tui.views.theory.state import TheoryState
from aloha_tui.views.traffic.state import TrafficState
from support import DATA, recording
from support.comparing import assert_holds

SAVED, LATER = DATA / "release-1.1.0", DATA / "release-1.2.0"
SCENES = ["frame", "curves", "theory", "study", "optimize", "map"]


def blanked(document):
    return recording.blanked(document, recording.RELEASES["1.1.0"].corrected | {"max_devices"})


@pytest.mark.parametrize(
    "path",
    [
        *(SAVED / f"{name}.toml" for name in SCENES),
        *(LATER / f"{name}.toml" for name in ("traffic", "map", "exercise")),
    ],
    ids=lambda path: f"{path.parent.name} {path.stem}",
)
def test_a_scene(path):
    assert_holds(tomllib.loads(path.read_text("utf-8")), tomllib.loads(scene_text(open_source(str(path)).scene)))


def test_a_lesson_has_those_scenes_as_its_pages():
    pages = open_source(str(SAVED / "talk.toml")).lesson.pages
    assert [(page.title, page.say) for page in pages] == [(name.title(), "Some words.") for name in SCENES]
    frame, curves, theory, study, optimize, plan = (page.scenes[0] for page in pages)
    saved = {name: open_source(str(SAVED / f"{name}.toml")).scene for name in SCENES}
    assert (frame.frame, frame[DecodeState].step) == (saved["frame"].frame, saved["frame"][DecodeState].step)
    assert (curves.scenarios, curves[CurvesState].overlay) == (
        saved["curves"].scenarios,
        saved["curves"][CurvesState].overlay,
    )
    assert (theory[TheoryState], study[StudyState]) == (saved["theory"][TheoryState], saved["study"][StudyState])
    assert (optimize[OptimizeState], plan[MapState], plan.scenario) == (
        saved["map"][OptimizeState],
        saved["map"][MapState],
        saved["map"].scenario,
    )


def test_a_sweep_with_a_radio_an_overlay_and_more_runs(run):
    saved = blanked(json.loads((SAVED / "sweep.json").read_text()))
    assert_holds(saved, blanked(run("sweep --format json", SAVED / "sweep.json").json))


def test_a_map_is_drawn_again_from_its_json_and_its_geojson_opens_as_sites(run):
    saved = blanked(json.loads((SAVED / "map.json").read_text()))
    assert_holds(saved, blanked(run("map --cells 3 --add 1 --format json", SAVED / "map.json").json))
    assert load(SAVED / "map.geojson").stations == len(saved["stations"]) + len(saved["advice"])


def test_the_last_scene_and_rebound_keys(app, tmp_path):
    for name, folder in (("last.json", tmp_path / "state" / "aloha-tui"), ("keys.toml", keys_file().parent)):
        folder.mkdir(parents=True)
        shutil.copy(SAVED / name, folder)
    shutil.copy(SAVED / "talk.toml", Path())
    session = app(last=True)
    assert session.scene.scenario == load(SAVED / "map.toml")
    assert ("2 of 6" in session.text, "3 of 6" in session.press("n").text) == (True, True)


@pytest.mark.parametrize("name", ["traffic.json", "traffic.toml"])
def test_traffic_with_sites_people_units_and_a_radio_gives_its_figures_again(run, name):
    assert_holds(json.loads((LATER / "traffic.json").read_text()), run("traffic --format json", LATER / name).json)


def test_a_class_gets_the_same_exercises_again(run):
    again = run("decode textbook --users 5 --exercises 2 --format json").json
    assert_holds(json.loads((LATER / "exercises.json").read_text()), again)


@pytest.mark.usefixtures("quick")
def test_a_lesson_with_a_page_of_every_view_and_kind(run):
    lesson = open_source(str(LATER / "talk.toml")).lesson
    text, walk, exercise, *_, traffic = lesson.pages
    assert {page.view for page in lesson.pages} == {*VIEWS, "text"}
    assert (text.say, walk.ask, walk.notes, exercise.exercise) == ("First.\nSecond.", "Who?", "Slowly.", True)
    assert [scene[DecodeState].step for scene in walk.scenes] == [1, 2, 3]
    assert [scene[TrafficState].cursor for scene in traffic.scenes] == [3, 4, 20]
    assert run("lesson --output talk.html", LATER / "talk.toml").status == 0
    assert Path("talk.html").read_text("utf-8").count("<section>") == len(lesson.clicks)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sweep", "sweep"),
        ("study", "study slots 4,8"),
        ("theory", "theory"),
        ("optimize", "optimize --objective threshold --max-degree 3"),
        ("map", "map --cells 2 --worth"),
    ],
)
def test_results_with_sites_people_and_units_are_given_again_from_their_json(run, name, words):
    saved = json.loads((path := LATER / f"{name}.json").read_text())
    assert_holds(blanked(saved), blanked(run(words, path, "--format", "json").json))


def test_a_frame_and_a_plan_that_a_dropped_line_left_unsaved(app, tmp_path):
    (folder := tmp_path / "state" / "aloha-tui").mkdir(parents=True)
    shutil.copy(LATER / "last.json", folder)
    scene = app(last=True).scene
    assert (scene.frame, scene.frame.users[7].slots) == (load(LATER / "unsaved-frame.toml"), (1, 2, 3))
    assert (scene.view, scene.scenario.stations, scene.shown.edited) == ("map", 41, True)
