"""Theorem 1 of the paper and what follows from it. These are proved, in the limit of a large system."""

import math

from aloha_tui.model.degrees import Degrees
from aloha_tui.theory.coverage import coverage_limit
from aloha_tui.theory.recursion import single_station_threshold


def threshold_bound(degrees: Degrees, *, delta: float) -> float:
    """The lower bound on the load threshold, H* / (8e·δ).

    >>> round(threshold_bound(Degrees.parse("x^2"), delta=3), 7)
    0.0076642
    """
    return single_station_threshold(degrees) / (8 * math.e * delta)


def peak_bound(degrees: Degrees, *, delta: float) -> float:
    """The lower bound on peak throughput, H*(1 − e^−δ) / (8e·δ)."""
    return threshold_bound(degrees, delta=delta) * coverage_limit(delta)


def linear_gain(degrees: Degrees, *, epsilon: float) -> float:
    """c = H*(1 − ε) / (8e·ln(1/ε)): m stations that cover 1 − ε carry at least c·m users a slot.

    >>> round(linear_gain(Degrees.parse("x^2"), epsilon=0.05), 5)
    0.00729
    """
    return peak_bound(degrees, delta=-math.log(epsilon))
