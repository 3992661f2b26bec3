"""The and-or recursion: a heuristic for many stations, and exact density evolution for one.

For many it is the paper's, from "Performance analysis". For one it is Liva's, from "Graph-Based Analysis and
Optimization of Contention Resolution Diversity Slotted ALOHA" (2011).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aloha_tui.model.degrees import Degrees
from aloha_tui.theory.coverage import Floats

MOST_ITERATIONS = 20_000
STILL = 1e-13


@dataclass(frozen=True)
class Recursion:
    """The and-or recursion of density evolution.

    q ← γ(p), p ← Pr[Poisson(Gδλq) ≥ K], from p = 1. With `delta` None, one station hears everyone.

    p is the chance that a check does not free a user, and q the chance that a user still blocks a check.

    >>> round(Recursion(Degrees.parse("x^2"), delta=3).threshold, 5)
    0.70412
    """

    degrees: Degrees
    delta: float | None = None
    mpr: int = 1

    @property
    def name(self) -> str:
        return "density evolution" if self.delta is None else "and-or heuristic"

    def edge_term(self, degree: int, p: Floats) -> Floats:
        """What users of one degree add to δλγ(p), for each unit of their weight."""
        others = 1 if self.delta is None else self.delta * np.exp(-self.delta * (1 - p**degree))
        return degree * p ** (degree - 1) * others

    def interference(self, p: Floats) -> Floats:
        """δλγ(p): the mean number of unresolved users in a check, for each unit of load."""
        return sum((weight * self.edge_term(degree, p) for degree, weight in self.degrees.terms), np.zeros_like(p))

    @property
    def edges(self) -> float:
        """δλ, a user's mean number of edges."""
        return (self.delta or 1) * self.degrees.mean

    def user_side(self, p: Floats) -> Floats:
        """The chance q = γ(p) that a user is unresolved along an edge, if each of its other checks is blocked with
        chance p.
        """
        return self.interference(p) / self.edges

    def blocked(self, interferers: Floats) -> Floats:
        """The chance p that a check cannot be read, given the mean number of other unresolved users in it."""
        if self.mpr == 1:
            return -np.expm1(-interferers)
        from scipy.special import gammainc

        return gammainc(self.mpr, interferers)

    def check_side(self, q: Floats, load: float) -> Floats:
        return self.blocked(load * self.edges * q)

    def lost(self, p: Floats) -> Floats:
        """The share of users lost if each check is blocked with chance p: Γ(p), or Λ(p) for one station."""
        terms = (
            weight * (p**degree if self.delta is None else np.exp(-self.delta * (1 - p**degree)))
            for degree, weight in self.degrees.terms
        )
        return sum(terms, np.zeros_like(p))

    def collected(self, loads: Sequence[float] | Floats, *, iterations: int) -> Floats:
        """The share collected at each load, P ≈ 1 − Γ(p), once p stands still or after so many iterations.

        >>> Recursion(Degrees.parse("x^2"), delta=3).collected([0.5, 0.8], iterations=1600).round(6).tolist()
        [0.950213, 0.069912]
        """
        load = np.asarray(loads, dtype=float)
        p, moving = np.ones_like(load), np.arange(len(load))
        for _ in range(min(iterations, MOST_ITERATIONS)):
            before = p[moving]
            p[moving] = self.blocked(load[moving] * self.interference(before))
            moving = moving[before - p[moving] > STILL]
            if not len(moving):
                break
        return np.maximum(1 - self.lost(p), 0)

    def staircase(self, load: float, *, iterations: int) -> list[tuple[float, float]]:
        """(p, q) after each iteration, until they stand still to the eye."""
        p, steps = np.ones(1), []
        for _ in range(min(iterations, 2000)):
            q = self.user_side(p)
            p, before = self.check_side(q, load), p
            steps.append((float(p[0]), float(q[0])))
            if before[0] - p[0] < 1e-6:
                break
        return steps

    def interferer_grid(self) -> Floats:
        """Values of the mean interference that take p from nearly 0 to nearly 1."""
        return np.geomspace(1e-9, 40 + 3 * self.mpr, 4000)

    @cached_property
    def threshold(self) -> float:
        """The largest load at which p falls to 0: the infimum over p of −ln(1 − p) / δλγ(p) when K = 1."""
        if self.degrees.weight(1):
            return 0.0
        grid = self.interferer_grid()
        for _ in range(4):
            with np.errstate(divide="ignore", over="ignore"):
                loads = grid / self.interference(self.blocked(grid))
            best = int(np.argmin(loads))
            grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 50)
        return float(f"{loads.min():.8g}") if math.isfinite(loads.min()) else 0.0

    @cached_property
    def peak(self) -> float:
        """The largest G·P at any load. From p = 1 the recursion falls to the highest p that stands still."""
        grid = self.interferer_grid()[::-1]
        with np.errstate(divide="ignore", over="ignore"):
            loads = grid / self.interference(self.blocked(grid))
        reached = (loads <= np.minimum.accumulate(loads)) & np.isfinite(loads)
        above = (loads[reached] * (1 - self.lost(self.blocked(grid[reached])))).max(initial=0)
        falls_to_zero = not self.blocked(np.zeros(1))[0]
        return max(float(above), self.threshold * float(1 - self.lost(np.zeros(1))[0]) if falls_to_zero else 0.0)


def single_station_threshold(degrees: Degrees, *, mpr: int = 1) -> float:
    """One station's load threshold H*: the infimum of −ln(1 − p) / Λ′(p).

    >>> round(single_station_threshold(Degrees.parse("x^3")), 4)
    0.8185
    """
    return Recursion(degrees, mpr=mpr).threshold
