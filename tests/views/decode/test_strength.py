"""What Decode says of capture, against levels worked out here."""

import math
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aloha_tui import decode, draw_frame, load
from aloha_tui.files.scenes import scene_text
from aloha_tui.model.decoders import DECODERS
from aloha_tui.model.editing import Node
from aloha_tui.scene.frames import ShownFrame
from aloha_tui.views.decode.pictures.inspection import explain
from aloha_tui.views.decode.pictures.narration import narrate
from aloha_tui.views.decode.pictures.step_state import StepState
from aloha_tui.views.decode.state import DecodeState
from aloha_tui.views.table import new_scene
from support.strategies import scenarios

frames = st.builds(draw_frame, scenarios(radio=True), users=st.integers(0, 9))


def test_the_margin_is_the_sinr():
    frame = load("near-far")
    near, far = (10 * (0.3 / math.dist(user[:2], frame.stations[0])) ** 3 for user in frame.users[:2])
    trace = decode(frame)
    assert f"U1 in slot 1 ({10 * math.log10(near / (1 + far)):.1f} dB above the rest)" in narrate(trace, 1)
    assert f"U2 in slot 1 ({10 * math.log10(far):.1f} dB above the noise)" in narrate(trace, 2)


@given(frames, st.sampled_from(DECODERS))
def test_every_margin_is_on_the_right_side_of_the_threshold(frame, decoder):
    trace = decode(frame, decoder)

    def levels(text):
        return [
            float(level) * (1 if side == "above" else -1)
            for level, side in re.findall(r"([\d.]+) dB (above|below) the", text)
        ]

    for index in range(1, len(trace.steps) - 1):
        assert frame.error_curve or all(level >= frame.capture_db - 0.051 for level in levels(narrate(trace, index)))
    for user in (*trace.stuck, *trace.uncovered):
        text = explain(StepState(trace, 0, Node("U", user)), Node("U", user))
        assert ("drowned" in text or "only by the cap" in text) == (user in trace.stuck)
        assert ("too weak" in text) == (user in trace.uncovered and bool(frame.links[user]))
        assert frame.error_curve or all(level <= frame.capture_db + 0.051 for level in levels(text))


@given(frames)
def test_a_saved_frame_opens_with_the_same_events(frame):
    Path("frame.toml").write_text(
        scene_text(new_scene().updated(DecodeState, shown=ShownFrame.opened(frame, ""))), "utf-8"
    )
    assert decode(load("frame.toml")).events == decode(frame).events


def test_the_editor_sets_a_power_that_frees_two(app):
    session = app("near-far").press("end")
    assert "U5 is drowned by U6" in session.words
    session.press("i / 5 enter T").type("6")
    assert decode(session.frame).stuck == ()
    assert decode(session.press("z").frame).stuck == (5, 6)


def test_the_radio_is_folded_away_and_one_key_widens_the_loads(app):
    session = app("paper-delta3", size=(120, 36), runs="20", loads="0.1:1:0.1").settle()
    assert "capture" not in session.words
    assert "w widen" not in session.words
    assert "w widen" in session.set("capture", "3").set("fading", "rayleigh").settle().words
    curve = session.press("w").settle().state.page.sweeps[0]["spatio-temporal"]
    assert (curve.load[-1], curve.peak_throughput) == (2, pytest.approx(0.99, abs=0.03))
