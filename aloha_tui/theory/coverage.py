"""The share of users that at least one station hears. No decoder can collect more."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def coverage_limit(delta: float) -> float:
    """1 − e^−δ: the paper's coverage as the number of stations grows.

    >>> round(coverage_limit(3), 4)
    0.9502
    """
    return -math.expm1(-delta)


@lru_cache(maxsize=64)
def coverage(stations: int, radius: float, *, torus: bool = False) -> float:
    """The share of users that some station hears: 1 − E[(1 − A(u))^m], with A(u) the area of a user's disc in the
    square.

    >>> round(coverage(40, math.sqrt(3 / (40 * math.pi))), 4)
    0.9205
    """
    if torus:  # every place is like the centre of the square
        places, weights = np.zeros(1), np.ones(1)
    else:
        # Gauss-Legendre on one quarter, split where the disc first touches an edge.
        nodes, node_weights = np.polynomial.legendre.leggauss(48)
        kink = min(abs(0.5 - radius), 0.5)
        spans = ((0.0, kink), (kink, 0.5))
        places = np.concatenate([low + (high - low) * (nodes + 1) / 2 for low, high in spans])
        weights = np.concatenate([(high - low) * node_weights for low, high in spans])
    area = disc_area(places[:, None], places[None, :], radius)
    return 1 - float(weights @ (1 - area) ** stations @ weights)


def disc_area(x: Floats, y: Floats, radius: float) -> Floats:
    """The area of the disc around (x, y) that lies inside the square."""
    quarters = [_quarter(width, height, radius) for width in (0.5 - x, 0.5 + x) for height in (0.5 - y, 0.5 + y)]
    return np.asarray(np.minimum(np.sum(quarters, axis=0), 1.0))


def _quarter(width: Floats, height: Floats, radius: float) -> Floats:
    """The area that a quarter disc shares with a rectangle in its corner."""

    def under_arc(end: Floats) -> Floats:
        return (end * np.sqrt(np.maximum(radius**2 - end**2, 0)) + radius**2 * np.arcsin(end / radius)) / 2

    right = np.minimum(width, radius)
    flat = np.minimum(np.sqrt(np.maximum(radius**2 - height**2, 0)), right)
    return flat * height + under_arc(right) - under_arc(flat)
