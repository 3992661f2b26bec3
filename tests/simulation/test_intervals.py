"""The 95% intervals hold the truth, also at the foot of the waterfall. `benchmarks/intervals.py` tries more cases."""

import numpy as np
import pytest
from scipy.stats import gamma

from aloha_tui import Scenario, sweep
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.sweeps.curves import Curves
from aloha_tui.simulation.tally import Tally

ALONE = Scenario(stations=1, radius=2, slots=200, degrees="x^3")


def curve_of(lost, users):
    lost, offered = np.array(lost).reshape(-1, 1, 1), np.full((len(lost), 1), users)
    scenario = Scenario(stations=1, slots=users, loads=1, runs=len(lost))
    tally = Tally.empty(1, 1) + Tally.of_frames(offered, users - lost, offered, 0 * lost)
    return Curves(scenario, (Decoder.TEMPORAL,), tally)["temporal"]


def test_the_upper_bound_is_below_fay_and_feuers_where_many_frames_lose_alike():
    """The example of docs/model.md. Their unseen frame loses all its users, and so weighs 1 / runs."""
    mean, variance = 0.01 + 1 / 100, 50 * (0.02 / 100) ** 2 + 1 / 100**2
    theirs = gamma.ppf(0.975, mean**2 / variance, scale=variance / mean)
    assert (round(curve_of([2] * 50 + [0] * 50, 100).loss_high[0], 3), round(theirs, 3)) == (0.026, 0.044)


def test_the_upper_bound_is_a_gamma_bound_with_an_unseen_frame():
    shares = np.array([0] * 190 + [2] * 9 + [60]) / 140
    weight = (1 - shares.mean() ** 2 / (shares**2).mean()) * (1 - shares.mean()) / 200
    mean, variance = shares.mean() + weight, shares.var(ddof=1) / 200 + weight**2
    curve = curve_of((shares * 140).round().astype(int), 140)
    assert curve.loss_high[0] == pytest.approx(gamma.ppf(0.975, mean**2 / variance, scale=variance / mean))
    assert curve.margin[0] == pytest.approx(curve.loss_high[0] - shares.mean())


@pytest.mark.slow
@pytest.mark.parametrize(("load", "runs", "truth"), [(0.65, 1000, 3.3e-4), (0.7, 100, 3.85e-3)])
def test_they_hold_where_a_rare_frame_loses_half(load, runs, truth):
    scenarios = (ALONE.replace(loads=load, runs=runs, seed=seed) for seed in range(500))
    curves = [sweep(scenario, decoders="temporal", workers=1)["temporal"] for scenario in scenarios]
    assert np.mean([curve.loss_low[0] <= truth <= curve.loss_high[0] for curve in curves]) >= 0.93


def test_they_are_hardly_wider_at_the_papers_size():
    """Against the usual interval, from the standard deviation between the same frames."""
    curves = sweep(Scenario(loads="0.2:1:0.1"))
    squares, users = curves.tally.lost_squares.astype(float), np.array(curves.scenario.users)
    deviation = np.sqrt((squares / users**2 / 1000 - curves.loss.value**2) * 1000 / 999)
    growth = (curves.loss.high - curves.loss.low) / (2 * 1.9623 * deviation / 1000**0.5)
    assert 0.995 < growth.min() <= growth.max() < 1.05
