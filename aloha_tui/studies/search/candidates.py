"""Candidates for Λ, as vectors of weights for the degrees 1, 2, 3, ..."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.degrees import Degrees

Weights = NDArray[np.float64]
ACROSS_THE_RIDGE = 0.5
SHARES = {False: (0.15, 0.4), True: (0.05, 0.12, 0.25)}
"""How much of a further degree the first field tries, by whether that is a high one."""


def as_degrees(weights: Weights) -> Degrees:
    kept = np.where(weights > 1e-6, weights, 0)
    return Degrees(tuple((degree, float(w)) for degree, w in enumerate(kept / kept.sum(), 1) if w))


def as_weights(degrees: Degrees, largest: int) -> Weights:
    return np.array([degrees.weight(degree) for degree in range(1, largest + 1)])


def degrees_to_mix(largest: int, *also: int) -> list[int]:
    """The low degrees and a few high ones. A degree between two of these does about as well as their mix."""
    return sorted({degree for degree in (1, 2, 3, 4, 8, 16, largest, *also) if 1 <= degree <= largest})


def first_field(largest: int, cap: float) -> Iterator[Weights]:
    """The first candidates for Λ: single degrees, pairs of low ones, and low ones with a little of a high one."""
    unit, mixed = np.eye(largest), degrees_to_mix(largest)
    yield from (unit[degree - 1] for degree in degrees_to_mix(largest, 5, 6) if degree <= cap)
    lows = [unit[degree - 1] for degree in mixed[:3]]
    lows += [(unit[low - 1] + unit[high - 1]) / 2 for low, high in pairwise(mixed[:3])]
    lows += [0.2 * unit[0] + 0.8 * unit[1]] if largest > 1 else []
    for low in lows:
        yield within(low, cap)
        for high in mixed[3:]:
            yield from (within((1 - share) * low + share * unit[high - 1], cap) for share in SHARES[high > 4])


def within(weights: Weights, cap: float) -> Weights:
    """Move each row of weights towards its lowest degree, until its mean degree is within the cap."""
    rows, degrees = np.atleast_2d(weights), np.arange(1, weights.shape[-1] + 1)
    lowest, means = np.minimum((rows > 0).argmax(axis=1) + 1, int(cap)), rows @ degrees
    moved = np.clip((means - cap) / np.maximum(means - lowest, 1e-12), 0, 1)[:, None]
    return np.reshape((1 - moved) * rows + moved * (degrees == lowest[:, None]), weights.shape)


def cloud(centre: Weights, spreads: Weights, cap: float, count: int, dice: "np.random.Generator") -> Weights:
    """Draw random weights around a centre, in opposite pairs. A degree with a spread of 0 stays unused.

    The best values lie on a ridge of nearly equal mean, so the cloud is thinner across that.
    """
    steps = dice.standard_normal((count // 2, len(centre))) * spreads
    degrees = np.arange(1, len(centre) + 1)
    rise = degrees - centre @ degrees
    across = rise * spreads**2
    steps -= (1 - ACROSS_THE_RIDGE) * np.outer(steps @ rise, across) / (across @ rise or 1)
    rows = np.maximum(centre + np.concatenate([steps, -steps]), 0)
    rows[~rows.any(axis=1)] = centre
    return within(rows / rows.sum(axis=1, keepdims=True), cap)


def with_a_term_less(weights: Weights) -> Iterator[Weights]:
    """For each degree in use, Λ without it. One between two others is shared among those, which keeps the mean."""
    used = np.flatnonzero(weights).tolist()
    for below, degree, above in zip([used[1], *used], used, [*used[1:], used[-2]], strict=False):
        less, upward = weights.copy(), (degree - below) / (above - below) if below != above else 0
        less[degree] = 0
        less[below] += (1 - upward) * weights[degree]
        less[above] += upward * weights[degree]
        yield less


def in_tenths(mixed: Sequence[int], largest: int, terms: int) -> Iterator[Weights]:
    """Every Λ of so many terms whose weights are whole tenths."""
    for degrees in combinations(mixed, terms):
        for cuts in combinations(range(1, 10), terms - 1):
            weights = np.zeros(largest)
            weights[np.array(degrees) - 1] = np.diff([0, *cuts, 10]) / 10
            yield weights


def shortened(weights: Weights, cap: float, *, terms: int, digits: int) -> Degrees:
    """The nearest Λ that a paper could print: few terms, few digits, a sum of exactly 1 and a mean within the cap."""
    scale = 10**digits
    kept = np.where(np.argsort(np.argsort(-weights)) < terms, np.maximum(weights, 0), 0)
    exact = kept / kept.sum() * scale
    units = np.floor(exact).astype(int)
    units[np.argsort(units - exact)[: scale - units.sum()]] += 1
    while units @ np.arange(1, len(units) + 1) > cap * scale + 1e-9:
        present = np.flatnonzero(units)
        units[present[-1]] -= 1
        units[min(present[0], present[-1] - 1)] += 1
    return Degrees(tuple((degree, int(unit) / scale) for degree, unit in enumerate(units, 1) if unit))
