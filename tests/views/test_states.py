"""What the views' states do when they are saved, opened, or handed something."""

import os
from pathlib import Path

import pytest

from aloha_tui import InputError, Scenario, load
from aloha_tui.files.scenes import scene_table
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.scene.scenarios import set_parameter
from aloha_tui.views.curves.state import CurvesState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.optimize.state import OptimizeState
from aloha_tui.views.study.question import StudyQuestion
from aloha_tui.views.study.state import StudyState
from aloha_tui.views.table import new_scene
from aloha_tui.views.traffic.question import loads_of
from aloha_tui.views.traffic.state import TrafficState


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("retry = 0.1", r"Move it to the file's end, and write \[traffic\] above it\."),
        ("retry = 0.1\nattempts = 2\n[traffic]", r"Move them to just below \[traffic\]\."),
    ],
)
def test_traffics_keys_among_the_scenarios_are_shown_their_place(text, advice):
    Path("lab.toml").write_text(text)
    with pytest.raises(InputError, match=advice):
        load("lab.toml")


def test_a_scenarios_file_has_the_curves_keys_on_top_and_none_of_the_frames():
    table = scene_table(new_scene(CurvesState(metric="loss"), DecodeState(step=2)))
    assert (table["metric"], table.keys() & {"curves", "decode"}) == ("loss", set())


@pytest.mark.parametrize(("users", "side"), [(12, "graph"), (13, "signals")])
def test_the_graph_stays_beside_a_new_frame_that_it_fits(users, side):
    scene = new_scene(CurvesState(), DecodeState(side="graph"))
    scene = scene.hand_over(ShownFrame.drawn(Scenario(stations=2, slots=4), run=1, users=users))
    assert (scene.view, scene[DecodeState].side) == ("decode", side)


def test_a_studys_heat_map_is_of_the_metric_just_if_two_parameters_vary():
    assert [StudyState(heat="throughput", second="slots").heat, StudyState(heat="metric").heat] == [
        "metric",
        "collected",
    ]


def test_a_study_counts_the_points_of_all_its_sweeps():
    assert StudyQuestion(Scenario(loads="0.1,0.2"), "delta", "1,2,3").points == 4 * 2 * 3


def test_a_sweeps_json_keeps_the_file_that_it_replaces_and_not_one_that_it_resumes(run):
    def kept():
        return [file.read_text() for file in Path(os.environ["XDG_STATE_HOME"]).rglob("out.json")]

    Path("out.json").write_text("earlier")
    assert (run("sweep --runs 2 --loads 0.5 --output out.json").status, kept()) == (0, ["earlier"])
    assert (run("sweep --runs 4 --output out.json --resume").status, kept()) == (0, ["earlier"])


def test_a_change_of_the_scenario_ends_a_searchs_start_and_new_loads_end_a_zoom():
    scene = new_scene(OptimizeState(start="x^3"), CurvesState(wider=["0.1,0.2"]))
    changed = [set_parameter(scene, *change) for change in (("slots", 40), ("slots", 20), ("loads", "0.3"))]
    assert [(bool(one[OptimizeState].start), bool(one[CurvesState].wider)) for one in changed] == [
        (True, True),
        (False, True),
        (False, False),
    ]


@pytest.mark.parametrize("present", [0.25, 0.29, 0.33, 0.4, 0.59])
def test_traffics_usual_loads_reach_one_and_a_half_times_the_present_one(present):
    loads = loads_of(new_scene(TrafficState(load=present)))
    assert (len(loads) >= 12, loads[-1] >= 1.45 * present) == (True, True)
