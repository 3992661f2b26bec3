"""What is stated in devices holds for devices that send independently."""

import numpy as np
import pytest

from aloha_tui import Scenario, load, loss_map, sweep, traffic

ALOHA = Scenario(stations=1, radius=2, slots=10, degrees="x", epsilon=0.01, slot_ms=50, period_s=600, runs=40_000)
BOTH = "spatio-temporal"


def exact_loss(devices):
    """Each other device sends in this one of a period's 12,000 slots with that chance."""
    return 1 - (1 - 1 / 12_000) ** (np.asarray(devices) - 1)


def test_the_capacity_of_plain_aloha_is_the_formulas():
    curve = sweep(ALOHA, decoders=BOTH)[BOTH]
    assert (curve.max_users, curve.max_devices) == (
        1,
        pytest.approx(1 + np.log(0.99) / np.log(1 - 1 / 12_000), rel=0.05),
    )
    assert curve.device_loss == pytest.approx(exact_loss(curve.devices), abs=0.004)


@pytest.mark.parametrize("devices", [[1200, 3600], [120, 1200, 3000]])
def test_the_loss_at_so_many_devices_is_the_formulas(devices, caplog):
    curve = sweep(ALOHA, decoders=BOTH, devices=devices)[BOTH]
    assert (curve.devices.tolist(), caplog.text) == (devices, "")
    assert curve.device_loss == pytest.approx(exact_loss(devices), abs=0.005)
    assert (curve.loss[0] == 0) == (devices[0] == 1200)


@pytest.mark.parametrize("devices", [600, 1200])
def test_a_map_of_devices_loses_what_the_formula_says(devices):
    found = loss_map(ALOHA, devices=devices, cells=1)
    assert (found.devices, found.loss().value) == (devices, pytest.approx(exact_loss(devices), abs=0.006))


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 16))])
def test_traffic_with_one_attempt_loses_epsilon_at_the_capacity(seed):
    random = np.random.default_rng(seed)
    choices = {
        "stations": [1, 2, 5],
        "slots": [4, 10, 25],
        "degrees": ["x", "x^2", "0.5x^2 + 0.5x^3"],
        "epsilon": [0.03, 0.1, 0.2],
        "mpr": [1, 1, 2],
        "channels": [1, 4],
        "period_s": [20, 200],
    }
    keys = {name: values[random.integers(len(values))] for name, values in choices.items()}
    scenario = Scenario(**keys, layout="grid", radius=0.8, slot_ms=50, runs=10_000, seed=seed)
    capacity = sweep(scenario, decoders=BOTH)[BOTH].max_devices
    (point,) = traffic(scenario, devices=capacity, attempts=1, frames=2000, runs=40, decoders=BOTH).points
    assert point["loss"] == pytest.approx(scenario.epsilon, rel=0.12), keys


def test_a_lucky_frame_of_one_user_gives_no_capacity_beyond_reach():
    scenario = load("town").replace(epsilon=0.05, runs=3, loads="0.1,0.2")
    assert {sweep(scenario.replace(seed=seed), decoders=BOTH)[BOTH].max_devices for seed in range(1, 6)} == {0}


def test_the_interval_holds_a_rare_loss_where_most_frames_are_empty():
    """Another user comes with the mean 0.44, and takes the same 2 of 40 slots once in 780 times."""
    scenario = load("single-station").replace(slot_ms=50, period_s=900)
    curves = [sweep(scenario.replace(seed=seed), devices=200, decoders=BOTH)[BOTH] for seed in range(1, 41)]
    assert sum(curve.loss_low[0] <= 200 / 450 / 780 <= curve.loss_high[0] for curve in curves) >= 37


def test_a_map_says_whether_its_users_are_devices_or_only_their_mean_load(run):
    said = [run(f"map town --runs 2 {size}").out for size in ("--devices 480000", "--users 200")]
    assert ["with 480,000 devices" in said[0], "the mean load of 480,000 devices" in said[1]] == [True, True]
