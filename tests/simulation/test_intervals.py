"""The 95% intervals hold the truth, also at the foot of the waterfall. `benchmarks/intervals.py` tries more cases."""

import json

import numpy as np
import pytest
from scipy.stats import gamma

from aloha_tui import Scenario, sweep
from aloha_tui.model.decoders import Decoder
from aloha_tui.simulation.curves import Curves
from aloha_tui.simulation.tally import Tally
from support import DATA

ALONE = Scenario(stations=1, radius=2, slots=200, degrees="x^3")


def curve_of(lost, users):
    lost, offered = np.array(lost).reshape(-1, 1, 1), np.full((len(lost), 1), users)
    scenario = Scenario(stations=1, slots=users, loads=1, runs=len(lost))
    tally = Tally.empty(1, 1) + Tally.of_frames(offered, users - lost, offered, 0 * lost)
    return Curves(scenario, (Decoder.TEMPORAL,), tally)["temporal"]


def test_the_upper_bound_is_fay_and_feuers():
    shares = np.array([0] * 190 + [2] * 9 + [60]) / 140
    weight = (1 - shares.mean() ** 2 / (shares**2).mean()) * (1 - shares.mean()) / 200
    mean, variance = shares.mean() + weight, shares.var(ddof=1) / 200 + weight**2
    curve = curve_of((shares * 140).round().astype(int), 140)
    assert curve.loss_high[0] == pytest.approx(gamma.ppf(0.975, mean**2 / variance, scale=variance / mean))
    assert curve.margin[0] == pytest.approx(curve.loss_high[0] - shares.mean())


@pytest.mark.parametrize(("load", "runs", "truth"), [(0.65, 1000, 3.3e-4), (0.7, 100, 3.85e-3)])
def test_they_hold_where_a_rare_frame_loses_half(load, runs, truth):
    scenarios = (ALONE.replace(loads=load, runs=runs, seed=seed) for seed in range(500))
    curves = [sweep(scenario, decoders="temporal", workers=1)["temporal"] for scenario in scenarios]
    assert np.mean([curve.loss_low[0] <= truth <= curve.loss_high[0] for curve in curves]) >= 0.93


def test_they_are_hardly_wider_at_the_papers_size():
    """The reference has the standard deviation between frames, which gives the usual half-width."""
    point = next(
        p
        for p in json.loads((DATA / "curves.json").read_text())[0]["points"]
        if (p["decoder"], p["load"]) == ("spatio-temporal", 0.6)
    )
    curve = sweep(Scenario(loads=0.6))["spatio-temporal"]
    assert curve.half_width[0] == pytest.approx(1.96 * point["frame_sd"] / 1000**0.5, rel=0.05)
