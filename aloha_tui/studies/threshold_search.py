"""The Λ with the largest threshold. With w_q = G·Λ_q this is a linear programme, so its optimum is global."""

from dataclasses import replace

import numpy as np

from aloha_tui.model.degrees import Degrees
from aloha_tui.model.errors import InputError
from aloha_tui.studies.candidates import as_degrees, shortened
from aloha_tui.theory.recursion import Recursion

PRICE_OF_BREVITY = 3e-4
"""The share of the threshold that a shorter polynomial may cost."""


def best_threshold(recursion: Recursion, *, largest: int, cap: float) -> list[tuple[Degrees, float]]:
    """Ever longer versions of the best Λ with their thresholds. The last is as good as the optimum, or nearly."""
    from scipy.optimize import linprog

    if min(largest, cap) < 2:
        raise InputError(
            "The threshold is 0 whenever some users send one replica. Allow two or more, or choose another objective.",
            "max_degree" if largest < 2 else "max_replicas",
        )
    degrees = np.arange(2, largest + 1)
    grid = recursion.interferer_grid()
    tunnel = np.stack([recursion.edge_term(int(degree), recursion.blocked(grid)) / grid for degree in degrees], axis=1)
    solution = linprog(-np.ones(len(degrees)), A_ub=[*tunnel, degrees - cap], b_ub=[*np.ones(len(grid)), 0])
    if solution.x is None:
        raise InputError("The threshold has no finite optimum at this reach. Choose a smaller delta.", "delta")
    weights = np.concatenate(([0], solution.x))
    optimum = replace(recursion, degrees=as_degrees(weights / weights.sum())).threshold
    found: list[tuple[Degrees, float]] = []
    for digits, terms in [*((2, terms) for terms in (1, 2, 3, 4)), (3, 3), (3, 4), (3, 6), (4, largest)]:
        short = shortened(weights, cap, terms=terms, digits=digits)
        value = replace(recursion, degrees=short).threshold
        if not found or value > found[-1][1]:
            found.append((short, value))
        if value >= optimum * (1 - PRICE_OF_BREVITY):
            break
    return found
