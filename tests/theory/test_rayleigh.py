"""One station under Rayleigh fading, against the published values."""

import pytest

from aloha_tui import Scenario, Theory, optimize
from aloha_tui.theory.rayleigh import read_chance

ALONE = Scenario(stations=1, radius=2, capture_db=3, fading="rayleigh", epsilon=0.01)


def test_the_chance_of_being_read():
    assert [read_chance(k, capture_db=3, snr_db=20) for k in (1, 2, 3, 4)] == pytest.approx(
        [0.980245, 0.635545, 0.235444, 0.058135], abs=1e-6
    )


def test_single_replicas_are_exact():
    theory = Theory(ALONE.replace(degrees="x", loads="0.5,1,2"))
    assert theory.collected == pytest.approx([0.81429, 0.64823, 0.38333], abs=1e-5)


@pytest.mark.parametrize(
    ("degrees", "load"), [("0.59x^2+0.27x^3+0.02x^5+0.12x^16", 1.863), ("0.66x^2+0.16x^3+0.18x^4", 1.704)]
)
def test_density_evolution(degrees, load):
    assert Theory(ALONE.replace(degrees=degrees)).heuristic_threshold == pytest.approx(load, abs=1e-3)
    largest = int(degrees.rpartition("^")[2])
    assert optimize(ALONE, objective="threshold", max_degree=largest).rows()[0]["value"] >= load - 1e-3


@pytest.mark.parametrize("keys", [{"stations": 2}, {"path_loss": 3}, {"fading": "none"}, {"residual": 0.1}])
def test_no_other_formula_applies(keys):
    theory = Theory(ALONE.replace(**keys))
    assert (theory.heuristic_threshold, theory.coverage, theory.single_station_threshold, theory.floor) == (None,) * 4
