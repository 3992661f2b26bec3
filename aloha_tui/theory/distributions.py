"""The degrees in the graph by the formulas of the paper's appendix, as probabilities of 0, 1, 2, ..."""

import math

import numpy as np

from aloha_tui.model.scenario import Scenario
from aloha_tui.theory.coverage import Floats, disc_area


def stations_per_user(scenario: Scenario, length: int) -> Floats:
    """The distribution of the number of stations that hear a user: Binomial(m, πr²), which is exact far from
    the edge.
    """
    from scipy.special import bdtr

    centre = np.zeros(1)
    area = 1.0 if scenario.hears_everyone else float(disc_area(centre, centre, scenario.reach_radius)[0])
    at_most = bdtr(np.minimum(np.arange(length), scenario.stations), scenario.stations, area)
    return np.diff(at_most, prepend=0.0)


def edges_per_user(scenario: Scenario, length: int) -> Floats:
    """The distribution of a user's edges: the coefficients of Γ(x) = Σ Λ_q e^(−δ(1 − x^q)), or of Λ(x) at
    one station.
    """
    shares = np.zeros(length)
    for degree, weight in scenario.degrees.terms:
        multiples = len(shares[::degree])
        alone = scenario.is_single_station
        shares[::degree] += weight * (np.arange(multiples) == 1 if alone else poisson(scenario.reach_delta, multiples))
    return shares


def users_per_check(scenario: Scenario, length: int, *, load: float) -> Floats:
    """The distribution of the number of users in a check: Poisson with mean Gδλ, or Gλ at one station."""
    return poisson(load * (1 if scenario.is_single_station else scenario.reach_delta) * scenario.degrees.mean, length)


def poisson(mean: float, length: int) -> Floats:
    """The first so many probabilities of the Poisson distribution with this mean.

    >>> poisson(1, 3).round(4).tolist()
    [0.3679, 0.3679, 0.1839]
    """
    return np.exp([count * math.log(mean) - mean - math.lgamma(count + 1) for count in range(length)])
