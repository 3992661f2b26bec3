"""The radio: the kernel against the step-by-step decoder, and both against formulas and an independent simulation."""

import json
import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import Frame, InputError, Scenario, decode, draw_frame, load, sweep
from aloha_tui.model.editing import with_parameters
from aloha_tui.model.places.square import Point
from aloha_tui.model.radio.decibels import decibels, ratio
from aloha_tui.model.radio.links import User
from aloha_tui.model.radio.receiver import Powers
from support import DATA
from support.kernel import assert_equal_at
from support.strategies import scenarios

ALONE = Scenario(stations=1, radius=2, degrees="x")


@pytest.mark.slow
@settings(max_examples=150)
@given(scenarios(radio=True), st.integers(1, 10**6), st.booleans())
def test_both_decoders_agree_at_every_n(scenario, run, messages):
    assert_equal_at(scenario, range(1, 15), run, messages=messages)


@given(st.floats(-300, 300))
def test_decibels(level):
    assert ratio(level) == pytest.approx(10 ** (level / 10), rel=1e-13, abs=0)
    assert decibels(10 ** (level / 10)) == pytest.approx(level, abs=1e-12)


@pytest.mark.parametrize(("radio", "paper"), [({"capture_db": 3}, {}), ({"capture_db": -1, "snr_db": 60}, {"mpr": 2})])
def test_equal_powers_are_the_papers_receiver_frame_for_frame(radio, paper):
    small = Scenario(runs=30, erasure=0.1, max_iterations=4)
    for scenario in (small, small.replace(max_iterations=None)):
        assert (
            sweep(scenario.replace(**radio), messages=True).tally
            == sweep(scenario.replace(**paper), messages=True).tally
        )
    assert decode(draw_frame(small.replace(**radio))).events == decode(draw_frame(small.replace(**paper))).events


def one_slot(*levels, **keys):
    users, powers = (User(0, 0, (1,)),) * len(levels), tuple(Powers((level,)) for level in levels)
    return decode(Frame(stations=(Point(0, 0),), users=users, powers=powers, slots=1, radius=1, snr_db=0, **keys))


@given(st.floats(-30, 60))
def test_a_lone_link_is_read_at_the_threshold_and_not_below(level):
    assert one_slot(level, capture_db=level).collected == (1,)
    assert one_slot(level - 0.001, capture_db=level).uncovered == (1,)


def test_a_removed_giant_leaves_nothing_behind_but_its_residual():
    assert one_slot(150, 3, capture_db=3).collected == (1, 2)
    assert one_slot(150, 3, capture_db=3, residual=1e-18).stuck == (2,)
    assert one_slot(150, 150, capture_db=0).stuck == (1, 2)


def test_one_station_with_rayleigh_fading():
    curve = sweep(ALONE.replace(capture_db=3, fading="rayleigh", loads="0.5,1,2", runs=40_000))["non-cooperative"]
    assert curve.collected == pytest.approx([0.81429, 0.64823, 0.38333], abs=0.0015)


@pytest.mark.parametrize(("snr", "rate"), [(-1, 1), (0, 0.8), (1.5, 0.4), (4, 0.2), (6, 0)])
def test_a_lone_user_follows_the_error_curve(snr, rate):
    scenario = ALONE.replace(error_curve="0:0.8 3:0.2 6:0", snr_db=snr, loads=1 / 40, runs=40_000)
    assert sweep(scenario, decoders="temporal")["temporal"].loss[0] == pytest.approx(rate, abs=0.007)


def test_shadowing_is_normal():
    scenario = ALONE.replace(capture_db=14, shadowing_db=6, loads=1 / 40, runs=40_000)
    assert sweep(scenario)["temporal"].covered[0] == pytest.approx((1 + math.erf(0.5**0.5)) / 2, abs=0.006)


@pytest.mark.parametrize("case", json.loads((DATA / "radio.json").read_text()), ids=lambda case: str(case["scenario"]))
def test_the_independent_simulation(case):
    loads, runs = sorted({point["load"] for point in case["points"]}), 250
    curves = sweep(Scenario(**case["scenario"], loads=loads, runs=runs))
    for point in case["points"]:
        curve, at = curves[point["decoder"]], loads.index(point["load"])
        error = point["frame_sd"] * math.sqrt(1 / runs + 1 / case["runs"])
        assert curve.collected[at] == pytest.approx(point["collected"], abs=4 * error + 1e-4)
        assert curve.covered[at] == pytest.approx(point["covered"], abs=0.008)


@pytest.mark.parametrize(("horizon", "peak"), [(1, 1.3), (3, 0.41), (10, 0.40)])
def test_the_horizon_matters(horizon, peak):
    scenario = Scenario(capture_db=3, path_loss=3.5, horizon=horizon, loads="0.1:2.5:0.1", runs=40)
    assert sweep(scenario, decoders="spatio-temporal")["spatio-temporal"].peak_throughput == pytest.approx(
        peak, rel=0.04
    )


def test_the_worked_frame():
    frame = load("near-far")
    trace = decode(frame)
    assert trace.events == ((1, 1, 1, 1, 1), (1, 1, 2, 2, 3), (1, 2, 1, 1, 2), (2, 1, 1, 2, 4))
    assert (trace.messages, trace.stuck) == (((1, 2, 1, 3),), (5, 6))
    assert decode(frame, "temporal").collected == (1, 2, 3)
    assert decode(with_parameters(frame, capture_db=None)).collected == (3, 4)


def test_the_radio_moves_nobody_and_changes_no_slot():
    plain = Scenario(erasure=0.2)
    radio = draw_frame(plain.replace(capture_db=3, fading="rayleigh", power_db="0..9", shadowing_db=4))
    assert replace(radio, capture_db=None, powers=()) == draw_frame(plain)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"fading": "rayleigh"}, "fading.*needs capture_db or error_curve"),
        ({"snr_db": 10}, "snr_db.*needs capture_db"),
        ({"capture_db": 3, "mpr": 2}, "mpr"),
        ({"capture_db": 3, "error_curve": "0:1 3:0"}, "both"),
        ({"capture_db": 3, "path_loss": 7}, "path_loss.*160 dB"),
        ({"capture_db": 3, "shadowing_db": 40}, "shadowing_db.*180 dB"),
        ({"capture_db": 3, "horizon": 0.5}, "horizon"),
        ({"capture_db": 3, "power_db": "1..2..3"}, "power_db"),
        ({"error_curve": "0:0.1 3:0.5"}, "rises in row 2"),
        ({"capture_db": 3, "path_loss": 3, "horizon": 100, "stations": 20_000}, "horizon"),
    ],
)
def test_what_is_refused_is_named(keys, named):
    with pytest.raises(InputError, match=named):
        sweep(Scenario(**keys))


@pytest.mark.parametrize("option", ["--horizon 5", "--power-per replica"])
def test_a_key_without_effect_is_named(run, option):
    outcome = run(f"sweep --capture-db 3 --runs 1 --loads 0.1 {option}")
    assert (outcome.status, f"{option[2:].replace('-', '_').replace(' ', ' = ')} has no effect" in outcome.err) == (
        0,
        True,
    )
