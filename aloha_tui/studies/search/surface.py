"""A quadratic fitted to rough trials of Λ, so that every frame informs the whole surface.

This is response surface methodology (Box and Wilson, 1951). The trials of a stage share their frames, and so their
luck, which an offset for each stage takes out.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aloha_tui.simulation.intervals import Floats
from aloha_tui.studies.search.candidates import Weights, cloud, with_a_term_less

TRUSTED = 1.5
"""How many spreads from its centre a fit is believed."""
WIDTH = 2.5
"""How many spreads from the centre a trial has lost most of its weight."""


class Stage(NamedTuple):
    points: Weights
    scores: Floats
    runs: int


@dataclass(frozen=True)
class Surface:
    centre: Weights
    spreads: Weights
    coefficients: Floats
    level: float
    """The value at the centre, over the frames of all stages."""
    noise: float = 0
    """How far a trial of one run would lie from the surface, as a standard deviation."""

    @classmethod
    def fitted(cls, stages: Sequence[Stage], centre: Weights, spreads: Weights) -> "Surface":
        points, scores = (np.concatenate([stage[field] for stage in stages]) for field in (0, 1))
        of_stage = np.repeat(np.eye(len(stages)), [len(stage.points) for stage in stages], axis=0)
        runs = np.array([stage.runs for stage in stages])
        terms = _terms(points, centre, spreads)
        weights = of_stage @ runs * np.exp(-(_distances(points, centre, spreads) ** 2) / WIDTH**2)
        # Points far below their stage's best may lie beyond a cliff, which no quadratic follows.
        gaps = np.concatenate([_gaps(stage.scores) for stage in stages])
        weights = weights / weights.max() / (1 + gaps**2) + 1e-9
        design = np.hstack([terms, of_stage])
        ridge = np.diag([1e-3] * terms.shape[1] + [0] * len(stages))  # the weights' sum makes the terms dependent
        solution = np.linalg.solve(design.T * weights @ design + ridge, design.T * weights @ scores)
        coefficients, offsets = np.split(solution, [terms.shape[1]])
        level = float(np.average(offsets, weights=weights @ of_stage))
        squares = np.average((scores - design @ solution) ** 2 * (of_stage @ runs), weights=weights)
        kept = weights.sum() ** 2 / (weights**2).sum()  # about so many trials count, and the fit has used some up
        return cls(centre, spreads, coefficients, level, math.sqrt(squares * kept / max(kept - terms.shape[1] / 2, 1)))

    def at(self, points: Weights) -> Floats:
        return self.level + _terms(points, self.centre, self.spreads) @ self.coefficients

    def distances(self, points: Weights) -> Floats:
        return _distances(points, self.centre, self.spreads)

    def shortest_versions(self, most_terms: int) -> list[Weights]:
        """The centre with ever fewer terms, from so many down to two. Each time the term goes that is missed least."""
        versions = [self.centre]
        while np.count_nonzero(versions[-1]) > 2:
            less = np.array(list(with_a_term_less(versions[-1])))
            versions.append(less[self.at(less).argmax()])
        return [version for version in versions if np.count_nonzero(version) <= most_terms]

    def summit(self, cap: float, dice: "np.random.Generator") -> Weights:
        """The weights at the fitted surface's highest point that is trusted and within the cap, found by ever smaller
        clouds.
        """
        best = self.centre
        for size in (1, 0.5, 0.3, 0.2, 0.1, 0.05):
            points = np.vstack([best, cloud(best, size * self.spreads, cap, 300, dice)])
            points = points[self.distances(points) <= TRUSTED]
            best = points[self.at(points).argmax()]
        return best


def _steps(points: Weights, centre: Weights, spreads: Weights) -> Floats:
    steps: Floats = (points - centre)[:, spreads > 0] / spreads[spreads > 0]
    return steps


def _distances(points: Weights, centre: Weights, spreads: Weights) -> Floats:
    return np.linalg.norm(_steps(points, centre, spreads), axis=1)  # type: ignore[no-any-return]


def _terms(points: Weights, centre: Weights, spreads: Weights) -> Floats:
    steps = _steps(points, centre, spreads)
    first, second = np.triu_indices(steps.shape[1])
    return np.hstack([steps, steps[:, first] * steps[:, second]])


def _gaps(scores: Floats) -> Floats:
    """How far each score lies below the best, in units of twice the usual gap."""
    gaps = scores.max() - scores
    return np.asarray(gaps / (2 * float(np.median(gaps)) or 1))
