"""The kernel, compiled or not, counts what the step-by-step decoder finds."""

import os
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aloha_tui import Scenario, decode, draw_frame, sweep
from aloha_tui.model.decoders import DECODERS
from aloha_tui.simulation import batch, blocks, workspace
from aloha_tui.simulation.batch import Batch
from aloha_tui.simulation.counting import count
from aloha_tui.simulation.native import loader
from support.kernel import assert_equal_at
from support.strategies import scenarios


@settings(max_examples=120)
@given(scenarios(max_iterations=None), st.integers(1, 10**6))
def test_one_pass_at_every_n(scenario, run):
    assert_equal_at(scenario, range(1, 21), run)


@pytest.mark.slow
@settings(max_examples=200)
@given(scenarios(), st.integers(1, 10**6), st.booleans())
def test_caps_and_messages_at_every_n(scenario, run, messages):
    assert_equal_at(scenario, range(1, 21), run, messages=messages)


@settings(max_examples=40)
@given(scenarios(stations=(8, 20), slots=(6, 12), delta=3), st.sets(st.integers(1, 150), min_size=1, max_size=5))
def test_caps_and_messages_over_many_iterations(scenario, users):
    assert_equal_at(scenario, sorted(users), 1, messages=True)


def counted_both_ways(scenario, messages):
    work = Batch(scenario, DECODERS, scenario.users, range(5, 8), messages)
    with mock.patch.object(loader, "addresses", return_value=None):
        uncompiled = count(work)
    return uncompiled, count(work)


@settings(max_examples=80)
@given(
    scenarios(stations=(1, 3, 8, 63, 70), loads="0.2,0.21,0.6,1"),
    st.sampled_from(["fixed", "poisson"]),
    st.booleans(),
    st.sampled_from([0, batch.EDGES_IN_THE_CACHE]),
)
def test_the_source_counts_what_its_machine_code_does(scenario, arrivals, messages, cache):
    """Uncompiled, an index past an array's end raises."""
    with mock.patch.object(batch, "EDGES_IN_THE_CACHE", cache):
        uncompiled, compiled = counted_both_ways(
            scenario.replace(arrivals=arrivals, delta=min(scenario.delta, 6)), messages
        )
    assert uncompiled == compiled


@pytest.mark.parametrize("dirt", [np.int64(2**63 - 1), np.int64(-(2**63)), np.int32(2**31 - 1), np.int32(-(2**31))])
@settings(max_examples=int(os.environ.get("EXAMPLES", 12)))
@given(scenarios(stations=(3, 5), loads="0.6,1.5"), st.booleans(), st.sampled_from([0, 0, 3]))
def test_what_the_memory_held_before_does_not_matter(dirt, scenario, messages, cells):
    """Compiled, a sum into an entry that nobody reads may overflow. Uncompiled, that raises."""

    def dirty(size, take=blocks.take):
        (block := take(size))[:size].view(dirt.dtype)[:] = dirt
        return block

    work = Batch(scenario, DECODERS, scenario.users, range(5, 7), messages)
    work = Batch(scenario, DECODERS[-2:], scenario.users[-1:], work.runs, False, cells, True) if cells else work
    usual = count(work)
    with mock.patch.object(blocks, "take", dirty):
        assert count(work) == usual
        with mock.patch.object(loader, "addresses", return_value=None):
            assert count(work) == usual


@pytest.mark.slow
@settings(max_examples=40)
@given(scenarios(stations=(3, 70), loads="0.5,1", delta=3), st.booleans())
def test_a_frame_that_outgrows_its_arrays_gets_larger_ones(scenario, messages):
    usual = count(Batch(scenario, DECODERS, scenario.users, range(5, 8), messages))
    with mock.patch.object(workspace, "FIRST_MARGIN", 0.001):
        assert counted_both_ways(scenario, messages) == (usual, usual)


@settings(max_examples=40)
@given(scenarios(stations=(63, 64, 130), slots=(1, 3)), st.booleans())
def test_many_stations(scenario, messages):
    assert_equal_at(scenario.replace(delta=min(scenario.delta, 6)), (1, 30, 31, 110), 1, messages=messages)


@settings(max_examples=25)
@given(scenarios(stations=(1, 3), slots=(64, 65, 130)), st.booleans())
def test_many_slots(scenario, messages):
    assert_equal_at(scenario, (40, 41, 100), 1, messages=messages)


@pytest.mark.parametrize("boundary", ["square", "torus"])
@pytest.mark.parametrize("radius", [0.3, 0.34, 0.6, 2])
def test_many_stations_with_a_long_reach(boundary, radius):
    assert_equal_at(Scenario(stations=70, slots=6, radius=radius, boundary=boundary), (3, 12), 1)


@pytest.mark.slow
@pytest.mark.parametrize("mpr", [1, 2])
def test_a_frame_beyond_the_cache(mpr):
    assert_equal_at(Scenario(stations=200, slots=100, degrees="x^3", mpr=mpr), (12_000,), 1)


@settings(max_examples=40)
@given(scenarios(runs=3, loads="0.4,0.9"), st.sampled_from(["fixed", "poisson"]))
def test_decode_shows_the_frames_that_a_sweep_counted(scenario, arrivals):
    scenario = scenario.replace(arrivals=arrivals)
    curve = sweep(scenario)["spatio-temporal"]
    frames = [draw_frame(scenario, load=0.9, run=run) for run in (1, 2, 3)]
    lost = sum(len(frame.users) - len(decode(frame).collected) for frame in frames)
    assert curve.loss[-1] == pytest.approx(lost / max(sum(len(frame.users) for frame in frames), 1))


def test_places_do_not_depend_on_reach_degrees_or_load():
    few, many = draw_frame(Scenario(), users=20), draw_frame(Scenario(delta=7, degrees="x^3"), users=50)
    assert few.stations == many.stations
    assert [user.place for user in few.users] == [user.place for user in many.users[:20]]


def test_a_point_does_not_depend_on_workers_other_loads_or_other_decoders():
    scenario = Scenario(stations=70, slots=10, runs=300)
    whole = sweep(scenario, workers=3)["spatial"]
    alone = sweep(scenario.replace(loads=0.5), decoders="spatial", workers=1)["spatial"]
    assert (whole.loss[49], whole.loss_high[49]) == (alone.loss[0], alone.loss_high[0])
