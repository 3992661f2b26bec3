"""The Λ with the largest threshold. With w_q = G·Λ_q this is a linear programme, so its optimum is global."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from aloha_tui.model.degrees import Degrees
from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.search.candidates import as_degrees, shortened
from aloha_tui.text import InputError
from aloha_tui.theory.rayleigh import RayleighRecursion
from aloha_tui.theory.recursion import Recursion

PRICE_OF_BREVITY = 3e-4
"""The share of the threshold that a shorter polynomial may cost."""


def best_threshold(recursion: Recursion, *, largest: int, cap: float) -> list[tuple[Degrees, float]]:
    """Optimise Λ for the threshold, and return ever longer versions of it with their thresholds.

    The last is nearly optimal.
    """
    if isinstance(recursion, RayleighRecursion):
        weights = _best_within_a_loss(recursion, largest, cap)
    elif min(largest, cap) < 2:
        raise InputError(
            "The threshold is 0 whenever some users send one replica. Allow two or more, or choose another objective.",
            "max_degree" if largest < 2 else "max_replicas",
        )
    else:
        weights = np.concatenate(([0], _solved(recursion, np.arange(2, largest + 1), cap, recursion.interferer_grid())))
    if not weights.any():
        fading = isinstance(recursion, RayleighRecursion)
        advice = "Allow more loss ε, or more replicas." if fading else "Choose a smaller delta."
        raise InputError(f"The threshold has no optimum above 0 and below infinity here. {advice}", "objective")
    optimum = replace(recursion, degrees=as_degrees(weights / weights.sum())).threshold
    versions: list[tuple[Degrees, float]] = []
    for digits, terms in [*((2, terms) for terms in (1, 2, 3, 4)), (3, 3), (3, 4), (3, 6), (4, largest)]:
        short = shortened(weights, cap, terms=terms, digits=digits)
        value = replace(recursion, degrees=short).threshold
        if not versions or value > versions[-1][1]:
            versions.append((short, value))
        if value >= optimum * (1 - PRICE_OF_BREVITY):
            break
    return versions


def _solved(recursion: Recursion, degrees: NDArray[np.int64], cap: float, grid: Floats, *further: Floats) -> Floats:
    """Solve the linear program for the weights that keep the decoding tunnel open.

    `further` are more constraints, ≤ 0.
    """
    from scipy.optimize import linprog

    tunnel = np.stack([recursion.edge_term(int(degree), recursion.blocked(grid)) / grid for degree in degrees], axis=1)
    limits = [*np.ones(len(grid)), *np.zeros(1 + len(further))]
    solution = linprog(-np.ones(len(degrees)), A_ub=[*tunnel, degrees - cap, *further], b_ub=limits)
    return np.zeros(len(degrees)) if solution.x is None else solution.x


def _best_within_a_loss(recursion: RayleighRecursion, largest: int, cap: float) -> Floats:
    """The best weights at a loss ε. That is linear for a given end of the tunnel, so the end is scanned."""
    degrees, ends = np.arange(1, largest + 1), np.geomspace(1e-6, 20, 30)
    for _ in range(3):
        grids = (np.geomspace(end, 40, 400) for end in ends)
        solutions = [
            _solved(recursion, degrees, cap, g, recursion.blocked(g[:1]) ** degrees / recursion.epsilon - 1)
            for g in grids
        ]
        best = int(np.argmax(np.sum(solutions, axis=1)))
        ends = np.geomspace(ends[max(best - 1, 0)], ends[min(best + 1, len(ends) - 1)], 13)
    return solutions[best]
