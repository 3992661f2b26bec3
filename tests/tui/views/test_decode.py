"""The Decode view, by keys and mouse."""

import shlex
from dataclasses import replace
from pathlib import Path

import pytest

from aloha_tui import Scenario, decode, draw_frame, load
from aloha_tui.model.editing import Node
from aloha_tui.views.decode.state import DecodeState

SIZES = [(80, 24), (120, 36)]
FREE_U8 = "i / 8 enter 3 2 escape"


@pytest.mark.parametrize("size", SIZES)
def test_stepping_back_shows_exactly_the_earlier_pictures(app, size):
    session = app(size=size)
    pictures = [session.strips, *(session.press("right").strips for _ in range(9))]
    assert "step 9 of 9   collected 7 of 10" in session.press("right").text
    assert [session.press("left").strips for _ in range(9)] == pictures[-2::-1]


@pytest.mark.parametrize(
    ("keys", "step"),
    [
        ("pagedown pagedown pageup", 1),
        ("]", 4),
        ("] ]", 7),
        ("] ] right [", 7),
        ("end", 9),
        ("end home", 0),
        ("left", 0),
    ],
)
def test_jumps(app, keys, step):
    assert f"step {step} of 9" in app().press(keys).text


def test_play_runs_to_the_end_and_a_key_pauses_it(app):
    session = app().press("space")
    assert "2 s a step" in session.text
    assert "a step" not in session.press("space").text
    assert "space play" in session.press("> > > > space").until("step 9 of 9").text


@pytest.mark.parametrize("size", SIZES)
def test_the_same_frame_under_each_decoder(app, size):
    session = app(size=size).press("end")
    assert "non-cooperative: 2 spatial: 3 temporal: 4 ▸spatio-temporal: 7" in session.words
    for total in (2, 3, 4, 7):
        assert f"collected {total} of 10" in session.press("d").text


def test_g_swaps_the_table_the_graph_and_the_progress(app):
    session = app()
    for title in ("─ Graph", "Users collected by iteration", "What each station hears"):
        assert title in session.press("g").text


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("u", "B2 reads U3 in slot 2. With U2 and U3 cancelled, B1 reads U1 in slot 2."),
        ("/ 8 enter", "Stuck in a stopping set: U8 and U9 fill slots 1 and 2 at B4"),
        ("U", "U10 is uncovered"),
        ("b b b", "It reads U5, U6 and U7, sends 2 messages and receives 0. It is finished in step 3."),
        ("/ 1 1 enter", "is not in this frame, which has 10 users and 4 stations"),
    ],
)
def test_inspecting(app, size, keys, words):
    assert words in app(size=size).press(keys).words


def test_an_inspected_user_lights_up_in_every_picture(app):
    strips = app(size=(120, 36)).press("/ 8 enter").strips
    lit = [segment.text.strip() for strip in strips for segment in strip if segment.style.reverse]
    assert (lit.count("○8"), lit.count("U8")) == (1, 4)  # two checks, the graph and the heading


def test_the_mouse(app):
    session = app()
    assert "U8 sends in slots 1 and 2" in session.click("○8").words
    assert "B2 hears U3, U4 and U5" in session.click("■B2").words
    x, y = session.find("◉─○")
    assert "step 3 of 9" in session.click((x + 6, y)).text
    assert "▸spatial: 3" in session.click("spatial: 3").text
    assert "Throughput" in session.click("2 Curves").until("Throughput").text


@pytest.mark.parametrize("size", SIZES)
def test_an_edit_is_decoded_at_once_saved_and_undone(app, size):
    session = app(size=size).press(FREE_U8)
    assert "spatio-temporal: 9" in session.text
    session.press("s").type("mine")
    assert load("mine.toml") == session.frame
    assert decode(session.frame).stuck == ()
    assert session.press("z z").frame == load("tour")
    assert session.press("y y").frame == load("mine.toml")


def test_adding_moving_and_deleting_by_keys(app):
    session = app().press("i a up up t").type("2, 3")
    assert session.frame.users[10][:3] == (-0.35, 0.15, (2, 3))
    assert session.press("A left").frame.stations[4] == (-0.275, 0.15)
    assert session.press("x U x").frame == replace(load("tour"), title="", about="")


def test_adding_moving_and_deleting_by_mouse(app):
    session = app().press("i")
    session.click("∅10").drag_to((17, 4)).drag_to((12, 4))
    assert session.frame.hearers(10) == [1, 2]
    assert session.press("z").frame == load("tour")
    assert len(session.click((4, 11)).frame.users) == 11
    x, y = session.find("slot 3")
    assert session.click((x + 8, y + 2)).frame.users[10].slots == (1, 3)
    assert len(session.click("■B1", button=3).frame.stations) == 3


@pytest.mark.parametrize("keys", ["q", "r", "f", "o c a s c enter", "down +", "2 f"])
def test_an_edited_frame_is_never_dropped_silently(app, keys):
    session = app().press(FREE_U8)
    edited = session.frame
    assert "Not saved yet: an edited frame." in session.press(keys).text
    assert (session.press("escape").frame, session.app.return_code) == (edited, None)


def test_saving_on_the_way_out_asks_before_overwriting(app):
    Path("my-tour.toml").write_text("mine")
    session = app().press(FREE_U8).press("q s enter")
    assert "exists already" in session.text
    assert Path("my-tour.toml").read_text() == "mine"
    assert session.press("o").app.return_code == 0
    assert load("my-tour.toml") == session.frame


def test_random_frames_follow_the_panel(app):
    session = app().press("r")
    for label, value in {
        "stations": "5",
        "slots": "6",
        "users": "20",
        "reach": "2",
        "degrees": "x^3",
        "seed": "7",
    }.items():
        session.set(label, value)
    recipe = Scenario(stations=5, slots=6, delta=2, degrees="x^3", seed=7)
    assert session.frame == draw_frame(recipe, users=20)
    assert session.press("r").frame == draw_frame(recipe, users=20, run=2)


def test_nudging_the_reach_grows_the_discs_on_the_same_map(app):
    for session in (app(), app().press("r")):
        before = session.frame
        after = session.press("+").frame
        assert (after.users, after.stations, after.delta) == (before.users, before.stations, pytest.approx(1.5))


def test_finding_a_demo(app):
    session = app().press("f")
    first = session.frame
    assert decode(first).iterations >= 3
    assert session.press("f").frame != first


def test_a_run_of_the_sweep_opens_as_a_heat_grid(app, run):
    session = app().press("2").settle().press("right f end")
    assert session.frame == draw_frame(Scenario(), load=0.61)
    assert "Users left in each slot" in session.text
    _, *words = shlex.split(session.press("e c").app.clipboard)
    assert (
        f"collected {len(run('', *words, '--format', 'json').json['collected'])} of 976" in session.press("escape").text
    )


def test_another_frame_of_the_same_name_starts_at_its_first_step(app):
    session = app(runs="5").press("f ] g 2 left f")
    assert ("step 0 of" in session.text, "Users left in each slot" in session.text) == (True, True)


def test_a_frame_too_large_is_refused(app):
    session = app().set("users", "20000")
    assert "the Decode view takes at most 10,000" in session.words
    assert session.frame == load("tour")


def test_slides(app):
    app().press("right e 1 enter e 2 enter")
    assert len(list(Path().glob("tour-?.svg"))) == 10
    assert "round 1" in Path("tour.svg").read_text("utf-8")


def test_discarded_edits_that_undo_brings_back_are_unsaved_again(app):
    assert "Not saved yet: an edited frame." in app().press(FREE_U8).press("r d z q").text


def test_editing_starts_from_what_is_inspected_and_ends_with_nothing_in_hand(app):
    session = app().press("u u u i")
    assert session.scene[DecodeState].inspect == ("U", 3)
    assert session.press("escape").scene[DecodeState].inspect is None


def test_a_user_who_is_gone_leaves_the_last_one_in_hand_and_nobody_inspected(app):
    session = app().press("i / 1 0 enter x")
    assert session.scene[DecodeState].inspect == ("U", 9)
    assert replace(session.scene[DecodeState], inspect=Node("U", 10)).inspect == ("U", 9)
    assert replace(session.scene[DecodeState], inspect=Node("U", 10), editing=False).inspect is None
