"""Sweeps against an independent simulation, closed forms, and the model's table of values."""

import json
import math

import numpy as np
import pytest
from scipy.stats import binom

from aloha_tui import Scenario, load, sweep
from aloha_tui.model.decoders import DECODERS
from support import DATA

ALONE = Scenario(stations=1, radius=2, slots=20, degrees="x", loads="0.5,1,2", runs=20_000)
BOTH = "spatio-temporal"


def assert_near(curve, expected):
    assert (np.abs(curve.collected - expected) < curve.loss_high - curve.loss_low).all()


@pytest.mark.parametrize("reference", json.loads((DATA / "curves.json").read_text()))
def test_whole_curves(reference):
    runs, points = 2000, reference["points"]
    curves = sweep(Scenario(**reference["scenario"], runs=runs, loads=[point["load"] for point in points]))
    for point in points:
        curve = curves[point["decoder"]]
        error = point["frame_sd"] * math.sqrt(1 / runs + 1 / reference["runs"])
        assert curve.collected[curve.users == point["users"]] == pytest.approx(point["collected"], abs=4 * error + 2e-6)


@pytest.mark.parametrize(
    ("changes", "peaks"),
    [
        ({}, (0.156, 0.237, 0.216, 0.462)),
        ({"delta": 7}, (0.099, 0.184, 0.132, 0.386)),
        ({"degrees": "x"}, (0.197, 0.324, 0.197, 0.324)),
    ],
)
def test_peaks(changes, peaks):
    curves = sweep(Scenario(runs=2000, **changes))
    assert [curves[decoder].peak_throughput for decoder in DECODERS] == pytest.approx(peaks, abs=0.003)


@pytest.mark.parametrize(("stations", "total"), [(10, 4.5), (20, 9.1), (40, 18.5), (80, 37.4), (160, 74.9), (640, 305)])
def test_total_throughput(stations, total):
    curve = sweep(Scenario(stations=stations, runs=40_000 // stations), decoders=BOTH)[BOTH]
    assert stations * curve.peak_throughput == pytest.approx(total, rel=0.02)


@pytest.mark.parametrize(("slots", "runs", "peak"), [(40, 50_000, 0.523), (1000, 2000, 0.541)])
def test_one_station(slots, runs, peak):
    curve = sweep(Scenario(stations=1, radius=2, slots=slots, runs=runs), decoders=BOTH)[BOTH]
    assert curve.peak_throughput == pytest.approx(peak, abs=0.003)


def test_maximal_loads(run):
    rows = run("study delta 3,4,5,6,8,12 --epsilon 0.05 --decoder spatio-temporal --runs 2000 --format json").json[
        "rows"
    ]
    expected = [0, 0.23, 0.38, 0.41, 0.38, 0.30]
    # At δ = 4 the curve is nearly flat where it crosses 95%, so a little noise moves G• far.
    for row, value, slack in zip(rows, expected, [0, 0.04, 0.011, 0.011, 0.011, 0.011], strict=True):
        assert row["max_load"] == pytest.approx(value, abs=slack)


@pytest.mark.parametrize("mpr", [1, 2, 3])
def test_multi_packet_reception(mpr):
    curve = sweep(ALONE.replace(mpr=mpr))[BOTH]
    assert_near(curve, binom.cdf(mpr - 1, curve.users - 1, 1 / 20))


def test_erasure():
    curve = sweep(ALONE.replace(erasure=0.3))[BOTH]
    assert_near(curve, 0.7 * (1 - 0.7 / 20) ** (curve.users - 1))


def test_poisson_arrivals():
    curve = sweep(ALONE.replace(arrivals="poisson"))[BOTH]
    assert_near(curve, np.exp(-curve.load))


@pytest.mark.parametrize(("load_asked", "users"), [(0.25, 3), (0.24, 2), (0.001, 1), (0.35, 4)])
def test_a_load_is_the_nearest_whole_number_of_users(load_asked, users):
    curve = sweep(ALONE.replace(slots=10, loads=load_asked, runs=1))[BOTH]
    assert (curve.users[0], curve.load[0]) == (users, users / 10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scenario", "truth"),
    [
        (ALONE.replace(loads=1, runs=40), 0.95**19),
        # Two users are lost together, if they choose the same 2 of 10 slots.
        (ALONE.replace(slots=10, degrees="x^2", loads=0.2, runs=400), 1 - 1 / 45),
        (Scenario(loads=0.6, runs=20), None),
    ],
)
def test_intervals_cover_the_truth_95_times_in_100(scenario, truth):
    if truth is None:
        points = json.loads((DATA / "curves.json").read_text())[0]["points"]
        truth = next(point["collected"] for point in points if (point["decoder"], point["load"]) == (BOTH, 0.6))
    curves = (sweep(scenario.replace(seed=seed), decoders=BOTH, workers=1)[BOTH] for seed in range(600))
    assert 0.925 <= np.mean([curve.collected_low[0] <= truth <= curve.collected_high[0] for curve in curves]) <= 0.975


def test_no_loss_gives_an_upper_bound():
    curve = sweep(ALONE.replace(loads=0.05, runs=1000))[BOTH]
    assert (curve.loss[0], curve.loss_low[0]) == (0, 0)
    assert 0.003 <= curve.loss_high[0] < 0.004  # the rule of three


@pytest.mark.parametrize(("preset", "peak"), [("slotted-aloha", 1 / math.e), ("crdsa", 0.534), ("irsa", 0.77)])
def test_classic_presets(preset, peak):
    assert sweep(load(preset).replace(runs=3000))[BOTH].peak_throughput == pytest.approx(peak, abs=0.006)
