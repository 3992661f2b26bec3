"""One station with capture and Rayleigh fading, where b is the threshold and B the mean SNR, both as ratios.

See Clazzer, Paolini, Mambelli and Stefanović, "Irregular Repetition Slotted ALOHA over the Rayleigh Block Fading
Channel with Capture" (ICC 2017).
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aloha_tui.theory.coverage import Floats
from aloha_tui.theory.recursion import Recursion

MOST_IN_A_SLOT = 60
"""With θ ≥ 1, the chance to be read among more is below 10⁻¹⁵."""


def read_chance(users: int, *, capture_db: float, snr_db: float) -> float:
    """D(k): the chance that a given one of k users in a slot is read under Rayleigh fading, after peeling within the
    slot.

    D(k) = Σ (k−1)!/(k−t)! · exp(−((1+b)^t − 1)/B) / (1+b)^(t(k − (t+1)/2)), over t from 1 to k.

    >>> round(read_chance(2, capture_db=3, snr_db=20), 6)
    0.635545
    """
    growth, mean = math.log1p(10 ** (capture_db / 10)), 10 ** (snr_db / 10)
    return sum(
        math.exp(
            math.log(math.perm(users - 1, t - 1))
            - math.expm1(min(t * growth, 300)) / mean
            - t * (users - (t + 1) / 2) * growth
        )
        for t in range(1, users + 1)
    )


@dataclass(frozen=True)
class RayleighRecursion(Recursion):
    """The recursion of density evolution under Rayleigh fading.

    p ← 1 − Σ D(k)·Pr[Poisson(G·Λ′(p)) = k − 1]. A fade can lose even a lone packet, so p never falls to 0.
    """

    capture_db: float = 3
    snr_db: float = 20
    epsilon: float = 0.01

    @cached_property
    def _chances(self) -> Floats:
        return np.array(
            [read_chance(k + 1, capture_db=self.capture_db, snr_db=self.snr_db) for k in range(MOST_IN_A_SLOT)]
        )

    def blocked(self, interferers: Floats) -> Floats:
        mean, freed = np.minimum(interferers, 700), np.zeros_like(interferers)
        for others in range(MOST_IN_A_SLOT - 1, -1, -1):
            freed = self._chances[others] + freed * mean / (others + 1)
        return np.asarray(np.clip(1 - freed * np.exp(-mean), 0, 1))

    def collected_alone(self, users: Floats, slots: int) -> Floats:
        """The share collected with one replica each, which is exact: P = Σ D(k)·Pr[Binomial(n − 1, 1/τ) = k − 1]."""
        from scipy.stats import binom

        return np.asarray(binom.pmf(np.arange(MOST_IN_A_SLOT), users[:, None] - 1, 1 / slots) @ self._chances)

    @cached_property
    def threshold(self) -> float:
        """The largest load with a loss of at most ε.

        >>> from aloha_tui import Degrees
        >>> round(RayleighRecursion(Degrees.parse("0.66x^2 + 0.16x^3 + 0.18x^4")).threshold, 3)
        1.704
        """
        from scipy.optimize import brentq

        def excess(interferers: float) -> float:
            return float(self.lost(self.blocked(np.array([interferers])))[0]) - self.epsilon

        if excess(0) >= 0:
            return 0.0
        grid = np.geomspace(max(brentq(excess, 0, 100), 1e-12), 100, 4000)
        return float(f"{(grid / self.interference(self.blocked(grid))).min():.6g}")
