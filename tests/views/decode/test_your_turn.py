"""Decoding by hand, against the step-by-step decoder and against peeling written out here."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import Scenario, decode
from aloha_tui.files.frames import frame_from_table
from aloha_tui.model.decoders import Decoder
from aloha_tui.model.radio.links import Check
from aloha_tui.model.random_frames import draw_frame
from aloha_tui.opening.sources import open_source
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.views.decode import your_turn
from aloha_tui.views.decode.pictures.coaching import remark, rules
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene
from support.strategies import scenarios

DECODERS = st.sampled_from(list(Decoder))


def begun(frame, decoder="spatio-temporal"):
    return your_turn.switch(
        new_scene().updated(DecodeState, shown=ShownFrame(frame, "", Scenario()), decoder=Decoder(decoder))
    )


def picked(scene, station, slot):
    return your_turn.read(your_turn.choose(scene, Check(station, slot)))


def said(scene):
    return remark(your_turn.turn_of(scene), lambda _: True)


@settings(max_examples=60)
@given(scenarios(max_iterations=None, max_rounds=None), DECODERS, st.integers(1, 12), st.randoms(use_true_random=False))
def test_any_order_collects_what_the_decoder_does_and_only_then_is_the_end(scenario, decoder, users, random):
    frame = draw_frame(scenario, users=users, run=1)
    scene, whole = begun(frame, decoder), decode(frame, decoder).collected
    while True:
        turn = your_turn.turn_of(scene)
        done = your_turn.trace_so_far(turn).collected == whole
        assert your_turn.claim_the_end(scene)[DecodeState].turn.outcome == ("solved" if done else "early")
        if not (checks := your_turn.readable_checks(turn)):
            break
        scene = picked(scene, *random.choice(checks))
        assert said(scene).startswith("Yes: ")
    assert done
    assert f"Right. Collected {len(whole)} of {users}" in said(your_turn.claim_the_end(scene))


@settings(max_examples=60)
@given(scenarios(radio=False), DECODERS, st.integers(1, 12), st.randoms(use_true_random=False))
def test_a_pick_is_right_just_if_few_enough_are_left(scenario, decoder, users, random):
    frame = draw_frame(scenario, users=users, run=1)
    scene, left = begun(frame, decoder), {check: set(users) for check, users in frame.checks.items()}
    for _ in range(25):
        check = Check(random.randint(1, scenario.stations), random.randint(1, scenario.slots))
        scene, there = picked(scene, *check), set(left.get(check, ()))
        assert (scene[DecodeState].turn.outcome == "read") == (0 < len(there) <= scenario.mpr)
        assert said(scene).startswith("Yes" if scene[DecodeState].turn.outcome == "read" else "Not")
        for other in left if scene[DecodeState].turn.outcome == "read" else ():
            in_time, in_space = other.slot != check.slot, other.station != check.station
            if ("temporal" in decoder or not in_time) and ("spati" in decoder or not in_space):
                left[other] -= there


@pytest.mark.parametrize(
    ("source", "picks", "words"),
    [
        ("tour", [(1, 2)], "Not slot 2 at B1: U1, U2 and U3 are all still there."),
        ("tour", [(1, 1), (1, 2)], "Not slot 2 at B1: U1 and U3 are both still there."),
        ("tour", [(1, 1), (1, 1)], "Not slot 1 at B1: nobody is left in it."),
        ("tour", [(2, 1)], "Not slot 1 at B2: nobody was heard in it."),
        ("tour", [(3, 3)], "Yes: slot 3 at B3 gives U5. Also cancelled in slot 2, and at B2."),
        ("textbook", [(1, 1)], "Yes: slot 1 gives U1. Also cancelled in slot 3."),
    ],
)
def test_what_a_student_is_told(source, picks, words):
    scene = begun(open_source(source).scene.frame)
    for pick in picks:
        scene = picked(scene, *pick)
    assert said(scene) == words


@settings(max_examples=30)
@given(scenarios(max_iterations=None), DECODERS, st.integers(1, 10))
def test_following_the_hints_solves_it(scenario, decoder, users):
    scene = begun(draw_frame(scenario, users=users, run=1), decoder)
    while "press n" not in said(scene := your_turn.hint(scene)):
        assert said(scene).startswith("Hint: look at")
        scene = your_turn.read(your_turn.hint(scene))
        assert scene[DecodeState].turn.outcome == "read"
    assert your_turn.claim_the_end(scene)[DecodeState].turn.outcome == "solved"


@pytest.mark.parametrize(("slots", "words"), [([1, 2], "slots 1 to 3"), ([3], "slots 1 to 3"), ([4], "slots 4 to 6")])
def test_a_hint_names_the_half_that_holds_the_slot(slots, words):
    table = {"slots": 6, "radius": 2, "stations": [{"x": 0, "y": 0}], "users": [{"x": 0, "y": 0, "slots": slots}]}
    alone = frame_from_table(table, Path())
    assert f"look at {words}." in said(your_turn.hint(begun(alone)))


@pytest.mark.parametrize(
    ("source", "decoder", "words"),
    [
        (
            "tour",
            "spatio-temporal",
            "one user is left in it. A read user is cancelled in all its slots, at every station.",
        ),
        ("tour", "temporal", "in all its slots, at that station only."),
        ("tour", "spatial", "in that slot only, at every station."),
        ("tour", "non-cooperative", "there, and nowhere else."),
        ("textbook", "spatio-temporal", "cancelled in all its slots."),
        ("near-far", "temporal", "3 dB or more above the rest of its slot and the noise."),
    ],
)
def test_the_rules_are_the_decoders(source, decoder, words):
    assert words in rules(open_source(source).scene.frame, Decoder(decoder))
