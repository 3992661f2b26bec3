"""Traffic in the app, key by key."""

import re
import threading

import pytest

from aloha_tui import Scenario, traffic
from aloha_tui.opening.sources import open_source
from aloha_tui.simulation.counting import is_idle
from aloha_tui.views.decode.changes import trace_of
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.traffic.state import TrafficState, setups_of
from support.values import write_files

FEW = Scenario(stations=8, slots=10)


@pytest.fixture
def few(app):
    write_files()
    return app("few.toml").settle()


def run_1(frame, **keys):
    return traffic(FEW, **{"load": 0.25, "frames": 80, "runs": 1} | keys).history[frame - 1]


def test_the_cursor_moves_through_run_1(few):
    for keys, frame in (("f9", 20), ("right right left", 21), ("]", 25), ("[ [", 17), ("home left", 1), ("end ]", 80)):
        counts = "{sent:.0f} sent, {collected:.0f} collected, {waiting:.0f} waiting".format(**run_1(frame))
        assert f"Run 1, frame {frame}: {counts}." in few.press(keys).words
        assert f"Who waits, frame {frame} " in few.text
    _, y = few.find("Collected per")
    assert few.click((few.text.split("\n")[-8].index(" 40 ") + 2, y + 2)).scene[TrafficState].cursor in (39, 40, 41)


def test_play_starts_just_before_a_burst_and_stops_at_the_end(few):
    few.press("b end < < < < < space")  # so slowly that no step comes before the look
    assert (few.scene[TrafficState].cursor, "space pause" in few.text) == (16, True)
    few.press("> > > > > >").until(lambda: few.scene[TrafficState].cursor > 17).press("space")
    assert "space play" in few.text
    few.press("end left left space").until("space play")
    assert few.scene[TrafficState].cursor == 80


def test_a_burst_stands_beside_the_same_run_without_it_and_can_be_undone(few):
    calm = few.text.split("\n")[-2].split()[2:5]
    few.press("right b").settle().press("right right")
    waiting, usual = run_1(23, burst=0.5, burst_frame=21)["waiting"], run_1(23)["waiting"]
    assert f"frame 23: {waiting:.0f} waiting, {waiting - usual:.0f} due to the burst" in few.words
    assert few.text.split("\n")[-2].split()[1:5] == ["without", *calm]
    assert few.press("b").scene[TrafficState].burst_frame == 23
    assert "taken away" in few.press("b").text
    assert (few.scene[TrafficState].burst, few.press("z").scene[TrafficState].burst) == (0, 0.5)


def test_a_frame_opens_in_decode_with_the_same_fates(few):
    few.press("d d").settle().press("] f")
    counts = run_1(24, decoders="spatial")
    assert (few.scene.view, few.scene[DecodeState].decoder) == ("decode", "spatial")
    assert (len(few.frame.users), len(trace_of(few.frame, "spatial").collected)) == (
        counts["sent"],
        counts["collected"],
    )


def test_a_frame_too_large_for_decode_is_refused(few):
    said = few.set("devices", "40000").press("b").settle().press("f").words
    assert "Decode view takes at most 10,000. Move the cursor to a calmer frame." in said
    assert few.scene.view == "traffic"


def test_one_key_makes_the_runs_long_enough_for_the_age(few):
    assert ("~ still moving" in few.text, "r run more" in few.text) == (True, True)
    assert few.press("k").set("retry", "0.2").settle().press("r").scene[TrafficState].frames == 320  # the age is 40
    assert [setup.rule.frames for setup in setups_of(few.scene)] == [320, 320]
    assert few.settle().press("r").scene[TrafficState].frames == 640


def test_against_the_load_the_cursor_is_the_load(few):
    assert "at G = 0.25" in few.press("m").settle().text
    question = few.state.work._asked
    assert "at G = 0.275" in few.press("right").text
    assert few.state.work._asked == question
    assert "Loss: share" in few.press("m").text
    assert few.press("w").scene[TrafficState].loads[-1] == 2 * question.request.loads[-1]
    assert few.press("M M").settle().state.page.result.points[0]["load"] == 0.275


@pytest.mark.parametrize(("source", "last"), [("few.toml", []), ("unstable-aloha", ["Load line"])])
def test_one_key_walks_through_all_that_traffic_shows(app, source, last):
    write_files()
    session = app(source, runs="2", frames="20", size=(120, 36))
    session.state.change(lambda scene: scene.updated(TrafficState, picture="time"))
    titles = ["Throughput T", "Loss:", "Delay:", "Sends:", "Waiting:", "Age:", "take so long", *last, "Collected per"]
    for title in titles:
        assert title in session.press("m").settle().text
    assert titles[-2] in session.press("M").settle().text


def test_kept_figures_are_saved_cleared_and_added_to_a_lesson(few):
    few.press("k").set("attempts", "none").set("slots", "12").press("b").settle()
    assert re.search(r"━A━ 10 slots, 4 attempts, no burst +0\.2", few.resize(100, 30).press("f9").text)
    few.press("s").type("mine.toml")
    few.add_page("Title")
    assert open_source("mine.toml").scene[TrafficState] == few.scene[TrafficState]
    assert setups_of(open_source("talk.toml").lesson.pages[0].scenes[0])[1][1] == setups_of(few.scene)[1][1]
    assert len(setups_of(few.press("x").scene)) == 1


def test_the_panel_refuses_a_contradiction_and_another_view_cannot_cause_a_crash(few):
    assert "can make only one each" in few.set("devices", "10").words
    few.press("escape").set("devices", "30").press("2").set("slots", "100").press("7")
    assert "devices = 30 can make only one each" in few.settle().words
    assert "packets are lost" in few.set("devices", "3000").settle().words


def test_with_real_units_the_last_of_load_and_devices_holds(few):
    few.set("devices", "900").set("slot ms", "50")
    assert (few.scene[TrafficState].load, few.scene[TrafficState].devices) == (0.25, None)
    assert (few.set("devices", "12000").scene[TrafficState].load, few.settle().state.page.result.points[0]["load"]) == (
        None,
        0.125,
    )


def test_a_long_run_is_shown_as_it_grows_and_given_up_at_the_next_key(app):
    session = app("burst-stays", frames="1000000").until("Who waits")
    assert session.state.page.result.runs_of(session.state.page.result.request.front.case) == 0
    assert ("Who waits" in session.text, "lost" in session.text) == (True, False)
    session.press("1").until(lambda: not any(thread.name == "job" for thread in threading.enumerate()))
    assert is_idle(within=2)


@pytest.mark.parametrize("columns", [60, 77, 80, 100])
def test_the_seven_tabs_stand_apart(app, columns):
    line = app(size=(columns, 24)).text.split("\n")[0]
    assert re.search("Decode  (2 )?Curves  (3 )?Theory  (4 )?Study  (5 )?Optimize  (6 )?Map  (7 )?Traffic", line)
    assert ("7 Traffic" in line, "L lesson" in line) == (columns >= 80, columns != 60)


def test_the_apps_options_are_traffics_where_it_opens_there(app):
    scene = app("burst-stays", runs="3", compare=["retry=0.1"], decoder=["spatial"]).scene
    assert (scene[TrafficState].runs, scene.scenario.runs, scene[TrafficState].decoders) == (3, 1000, ("spatial",))
    assert [setup.rule.retry for setup in setups_of(scene)] == [0.25, 0.1]
    scene = app(attempts="2", slots="5", runs="2").scene
    assert (scene.view, scene[TrafficState].attempts, scene.scenario.slots, scene[TrafficState].runs) == (
        "traffic",
        2,
        5,
        2,
    )
    scene = app("burst-stays", runs="3", view="curves").scene
    assert (scene[TrafficState].runs, scene.scenario.runs) == (100, 3)


def test_a_presets_words_go_with_a_change_of_its_rule_but_not_of_its_runs(app):
    session = app("burst-melts", runs="2")
    assert session.set("runs", "3").scene.scenario.about
    assert not session.set("attempts", "9").scene.scenario.about
