"""Giving a lesson, and writing one."""

import re
from pathlib import Path

import pytest

from aloha_tui.opening.last_scene import remember_scene
from aloha_tui.opening.sources import open_source
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.map.state import MapState
from aloha_tui.views.study.state import StudyState
from support.lessons import CLICKS, TALK, talk


def screens(session, key, count=CLICKS):
    return [session.strips, *(session.press(key).strips for _ in range(count - 1))]


@pytest.mark.parametrize(("on", "back"), [("pagedown", "pageup"), ("right", "left"), ("space", "pageup")])
def test_going_back_shows_exactly_the_same_screens(app, on, back):
    session = app(talk()).settle()
    forward = screens(session, on)
    assert len(set(map(repr, forward))) == CLICKS
    assert session.press(on).strips == forward[-1]
    assert screens(session, back) == forward[::-1]
    assert session.press(back).strips == forward[0]


def test_a_page_is_a_title_a_picture_and_words(app):
    lines = app(talk()).text.split("\n")
    assert lines[0].startswith(" The frame")
    assert lines[0].endswith("1 of 3")
    assert "Who sends when" in lines[1]
    assert lines[-2] == " Six users send twice."


def test_a_question_comes_before_its_answer(app):
    session = app(talk()).press("pagedown")
    assert "Who is first?" in session.words
    assert "collected 0 of 6" in session.words
    assert "Watch." not in session.words
    assert "collected 1 of 6" in session.press("pagedown").words
    assert "Who is first?" not in session.words


def test_a_key_shows_the_notes_on_every_page_until_it_hides_them(app):
    session = app(talk()).settle()
    before = session.strips
    assert "Notes: SECRET one" in session.press("n").words
    assert "SECRET two" in session.press("right").words
    assert session.press("left n").strips == before


def test_notes_reach_the_screen_in_no_other_way(app):
    session = app(talk()).settle()
    for keys in ("?", "escape g", "escape", *["pagedown"] * CLICKS, "L", "?"):
        assert "SECRET" not in session.press(keys).text
    session.press("escape")  # before the change, as any key would dismiss its notice
    talk(TALK.replace('"SECRET one"', '"SECRET one'))
    assert "SECRET" not in session.until("not reloaded").text


@pytest.mark.parametrize("key", ["b", "."])
def test_a_blank_screen_comes_back_as_it_was(app, key):
    session = app(talk()).press("pagedown")
    before = session.strips
    assert not session.press(key).text.strip()
    assert session.press(key).strips == before
    assert session.press(f"{key} pagedown").strips == before


def test_a_clickers_other_keys_and_stray_ones_do_no_harm(app):
    session = app(talk()).press("pagedown")
    before = session.strips
    assert session.press("f5 shift+f5 escape escape tab enter 2 z + e s i").strips == before


def test_the_list_of_pages_jumps(app):
    session = app(talk()).settle().press("g")
    assert all(title in session.words for title in ("1 The frame", "2 Peeling", "3 The curves"))
    assert "They peak." in session.type("3").words
    assert "Who is first?" in session.press("g").type("peel").words


def test_pages_are_worked_out_ahead_and_keep_their_numbers(app, run):
    session = app(talk()).settle()
    session.state.simulator.executor.submit = None  # any further work would fail
    sweep = run("sweep --runs 20 --loads 0.1:1:0.1 --format json").json
    assert f"spatio-temporal peak {sweep['summary']['spatio-temporal']['peak_throughput']:.2f}" in (
        session.press("end").words
    )
    assert not session.state.player.busy


@pytest.mark.parametrize(("clicks", "what_if"), [(3, "d right"), (4, "+ + m")])
def test_a_page_turns_into_the_app_and_back(app, clicks, what_if):
    session = app(talk()).settle().press("pagedown " * clicks)
    before, scene = session.strips, session.state.player.click.scene
    assert "1 Decode" in session.press("L").text
    explored = session.scene
    assert (explored.view, explored.view_state) == (scene.view, scene.view_state)
    assert session.press(what_if).settle().scene != explored
    assert session.press("L").strips == before
    assert session.press("L").scene == explored


def test_a_what_if_stays_with_the_pages_model(app):
    session = app(talk()).settle()
    scenario = session.press("L 2").scene.scenario
    assert (scenario.stations, scenario.slots, str(scenario.degrees)) == (1, 6, "x^2")
    assert len(session.press("L end L 1").frame.stations) == 40


def test_a_what_if_keeps_the_decoder_and_the_load_of_traffic(app):
    page = '[[page]]\nsource = "burst-melts"\ndecoders = ["temporal"]\nruns = 1\nframes = 60'
    scene = app(talk(page)).settle().press("L").scene
    assert {scene[MapState].decoder, scene[DecodeState].decoder, scene[StudyState].decoder} == {"temporal"}
    assert (scene[MapState].load, len(scene.frame.users), scene[MapState].stay) == (0.32, 512, True)


TRAFFIC_ASKS = """[[page]]
source = "unstable-aloha"
compare = []
frames = 300
runs = 2

[[page]]
ask = "And a burst?"
say = "A jam."
burst = 0.9
"""


def test_a_question_on_traffic_has_the_axes_of_its_answer(app):
    def tops():
        return [re.search(rf"{title}.*\n(?:.*\n)*?│ *([\d.]+) ", session.text)[1] for title in ("Collected", "Devices")]

    session = app(talk(TRAFFIC_ASKS), size=(100, 30)).settle()
    before, asked, answer = (session.press(key) and tops() for key in ("home", "right", "right"))
    assert before != asked == answer


def test_a_question_hides_the_hints_and_has_the_axes_of_its_answer(app):
    def ticks():
        return [re.match(r"│ *([\d.]*)", line)[1] for line in session.text.split("\n") if line.startswith("│")]

    session = app(talk(TALK + '[[page]]\nask = "Lower?"\nsay = "Yes."\ndelta = 12\n')).settle().press("right")
    assert not any(segment.style and segment.style.underline for strip in session.strips for segment in strip)
    answer = session.press("end") and ticks()
    assert (session.press("left") and ticks()) == answer


def test_line_breaks_are_kept_and_a_page_can_be_text(app):
    session = app(talk('[[page]]\ntext = "# Today\\n- one"\nsay = "First.\\nSecond."\n'))
    assert [line.strip() for line in session.text.split("\n") if line.strip()][1:] == [
        "Today",
        "• one",
        "First.",
        "Second.",
    ]


def test_a_click_that_skips_steps_tells_them_all(app):
    session = app(talk('[[page]]\nsource = "textbook"\nsteps = [0, 3]\n')).press("right")
    assert re.search(r"Steps 1 to 3: in 3 rounds, 3 (more )?users are collected", session.words)


def test_the_first_screen_says_how_to_start_a_lesson(app):
    session = app()
    assert "L lesson" in session.text
    assert "1 of 19" in session.press("L").text


def test_last_goes_on_in_the_lesson(app):
    session = app(talk()).press("pagedown pagedown")
    remember_scene(session.scene, session.state.player.place)
    assert app(last=True).text == session.text


def test_a_changed_file_is_reloaded_on_the_same_page(app):
    session = app(talk()).press("pagedown pagedown pagedown")
    talk(TALK.replace("Watch.", "Look.").replace("[[page]]", '[[page]]\ntitle = "New"\n\n[[page]]', 1))
    assert "3 of 4" in session.until("Look.").words
    assert "step 2 of 5" in session.words


@pytest.mark.parametrize(("steps", "shown"), [("[1]", "step 1 of 5"), ("[1, 2, 3, 4]", "step 2 of 5")])
def test_a_reload_keeps_the_click_or_the_last_that_the_page_has(app, steps, shown):
    session = app(talk()).press("pagedown pagedown pagedown")
    talk(TALK.replace("Watch.", "Look.").replace("[1, 2]", steps))
    assert shown in session.until("Look.").words


@pytest.mark.parametrize("view", ["curves", "study", "optimize", "map"])
def test_a_page_that_is_not_ready_shows_its_picture_so_far(app, view):
    session = app(talk(f'[[page]]\ntitle = "Slow"\nsource = "paper-delta3"\nview = "{view}"\nruns = 10000000\n'))
    top, *picture = session.until("unfinished").text.split("\n")
    assert ("──" in top, "╭" in picture[0], session.state.player.answers) == (True, True, {})


def test_a_bad_reload_keeps_the_last_good_lesson(app):
    session = app(talk()).settle()
    talk(TALK.replace("runs = 20", "runz = 20"))
    assert "page 3" in session.until("not reloaded").words
    assert "runz" in session.words
    assert "They peak." in session.press("end").words


@pytest.mark.parametrize(
    ("source", "keys"),
    [
        ("tour", "right right d g"),
        ("tour", "i up up escape right"),
        ("gateways", "1 r right"),
        ("gateways", "2 k + m h right"),
        ("layouts", "2"),
        ("paper-delta3", "3 left left"),
        ("paper-delta3", "4 v m"),
    ],
)
def test_an_added_page_shows_the_scene(app, source, keys):
    talk()
    session = app(source, **({} if source == "tour" else {"runs": 4, "loads": "0.2,0.4"})).press(keys).settle()
    scene, words = session.scene, 'A "title" \\ [b]'
    session.add_page(words, "Some words.")
    assert "That is page 4 of talk.toml" in session.words
    assert Path("talk.toml").read_text("utf-8").startswith(TALK)
    page = session.state.player.lesson.pages[-1]
    (found,) = page.scenes
    assert (page.title, page.say, found.view) == (words, "Some words.", scene.view)
    if scene.view == "decode":
        assert (found.frame.users, found.frame.stations) == (scene.frame.users, scene.frame.stations)
        assert all(
            getattr(found.view_state, key) == getattr(scene.view_state, key) for key in ("step", "decoder", "side")
        )
    else:
        assert not any(a.differences(b) for a, b in zip(found.scenarios, scene.scenarios, strict=True))
        assert found.updated(type(found.view_state), row="") == found.updated(
            type(found.view_state), **vars(scene.view_state) | _neutral(found)
        )


def _neutral(scene):
    return {"row": ""} | ({"axis": scene.view_state.axis} if hasattr(scene.view_state, "axis") else {})


def test_a_page_starts_a_new_lesson_but_is_added_to_no_other_file(app):
    session = app().add_page("First")
    assert "1 of 1" in session.press("L").text
    Path("talk.toml").write_text("delta = 5\n")
    assert "no lesson" in app().add_page("First").words
    assert Path("talk.toml").read_text() == "delta = 5\n"


def test_a_page_records_a_walk_a_question_and_notes_and_names_its_preset(app):
    page = app("textbook").add_page("Walk", "Look.", "Who?", "Slowly.", "1-3").state.player.lesson.pages[0]
    assert (page.say, page.ask, page.notes) == ("Look.", "Who?", "Slowly.")
    assert [scene[DecodeState].step for scene in page.scenes] == [1, 2, 3]
    assert 'source = "textbook"' in Path("talk.toml").read_text("utf-8")


def test_coordinates_stand_only_on_the_first_page_that_needs_them(app):
    Path("sites.csv").write_text("x,y\n" + "".join(f"{n * 37 % 101},{n * 53 % 103}\n" for n in range(60)))
    session = app("sites.csv", runs=2, loads="0.2").settle()
    first = session.add_page("One") and Path("talk.toml").stat().st_size
    session.press("2").settle().add_page("Two")
    assert Path("talk.toml").stat().st_size - first < 200 < first / 4
    one, two = (page.scenes[0] for page in open_source("talk.toml").lesson.pages)
    assert (two.view, two.scenario.layout) == ("curves", one.scenario.layout)
